namespace BridgeMonitor.Core;

/// <summary>Bad input or usage, which the user can put right. Commands exit with status 2; the daemon sets the input aside.</summary>
internal class InputException : Exception
{
    public InputException(string message)
        : base(message)
    {
    }

    public InputException(string? file, string cause)
        : base(file is null ? cause : $"{file}: {cause}")
    {
    }

    public InputException(string file, long line, string cause)
        : base($"{file}, line {line}: {cause}")
    {
    }
}

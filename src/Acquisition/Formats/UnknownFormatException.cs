namespace BridgeMonitor.Acquisition.Formats;

/// <summary>A file that is no recording at all, as against a damaged one. In a folder or a zip it is passed over.</summary>
internal sealed class UnknownFormatException(string? file, string cause) : InputException(file, cause);

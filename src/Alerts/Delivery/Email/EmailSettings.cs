using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;
using MimeKit;

namespace BridgeMonitor.Alerts.Delivery.Email;

internal enum MailSecurity
{
    Starttls,
    Tls,
    None,
}

[SettingsType("email")]
[Description("Sends each alert as an e-mail through an SMTP server.")]
internal sealed record EmailSettings : SubscriberSettings, ICheckedSettings
{
    [Description("The SMTP server's host name or address.")]
    public required string Host { get; init; }

    [Description("The server's port. Left out, it is 587 for starttls, 465 for tls and 25 for none.")]
    [Range(1, 65535)]
    public int? Port { get; init; }

    [Description("starttls and tls insist on encryption and check the certificate. none is for a relay on a trusted network.")]
    public MailSecurity Security { get; init; } = MailSecurity.Starttls;

    [Description("The user name at the server, if it asks for one.")]
    public string? User { get; init; }

    [Description("The user's password: env:NAME, file:PATH or the text itself.")]
    public Secret? Password { get; init; }

    [Description("The sender's address.")]
    public required string From { get; init; }

    [Description("The recipients' addresses.")]
    public required IReadOnlyList<string> To { get; init; }

    protected override string DefaultName => $"email {string.Join(", ", To)}";

    public override IAlertSender CreateSender(string site, TimeProvider clock) => new EmailSender(this, clock);

    public IEnumerable<SettingsProblem> Check()
    {
        if (Uri.CheckHostName(Host) == UriHostNameType.Unknown)
        {
            yield return new("host", "must be a bare host name or address, such as smtp.example.org; the port has a key of its own");
        }
        if (User is null != Password is null)
        {
            yield return new(User is null ? "password" : "user", "user and password go together");
        }
        if (To.Count == 0)
        {
            yield return new("to", "needs at least one address");
        }
        foreach (var (key, address) in To.Select((address, index) => ($"to[{index}]", address)).Prepend(("from", From)))
        {
            if (!MailboxAddress.TryParse(address, out var mailbox) || mailbox.Domain.Length == 0)
            {
                yield return new(key, $"'{address}' is not one e-mail address, such as duty@example.org");
            }
        }
    }
}

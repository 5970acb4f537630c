using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace BridgeMonitor.Alerts.Delivery.Email;

/// <summary>Sends plain-text mail. All news of one alert forms one thread.</summary>
internal sealed class EmailSender(EmailSettings settings, TimeProvider clock) : IAlertSender
{
    private const int TimeoutMs = 30_000;

    public async Task SendAsync(Alert alert, CancellationToken stop)
    {
        var (options, defaultPort) = settings.Security switch
        {
            MailSecurity.Starttls => (SecureSocketOptions.StartTls, 587),
            MailSecurity.Tls => (SecureSocketOptions.SslOnConnect, 465),
            _ => (SecureSocketOptions.None, 25),
        };
        // A gateway often has no route to a revocation list.
        using var client = new PatientClient(settings.To.Count) { Timeout = TimeoutMs, CheckCertificateRevocation = false };
        using var message = Compose(alert);
        try
        {
            await client.ConnectAsync(settings.Host, settings.Port ?? defaultPort, options, stop);
            if (settings is { User: { } user, Password: { } password })
            {
                await client.AuthenticateAsync(user, password.Text, stop);
            }
            await client.SendAsync(message, stop);
            await client.DisconnectAsync(quit: true, stop);
        }
        catch (SmtpCommandException e) when (e is { ErrorCode: SmtpErrorCode.MessageNotAccepted, StatusCode: >= (SmtpStatusCode)550 })
        {
            throw new MessageRefusedException($"the mail server refused the message: {e.Message}");
        }
        catch (Exception e) when (!stop.IsCancellationRequested)
        {
            throw new IOException($"cannot send through {settings.Host}: {e.Message.Split('\n')[0]}", e);
        }
        if (client.Unknown.Count > 0)
        {
            throw new MessageRefusedException($"the mail server refused {string.Join(", ", client.Unknown)}; the other recipients have the message");
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private MimeMessage Compose(Alert alert)
    {
        var from = MailboxAddress.Parse(settings.From);
        var message = new MimeMessage
        {
            Subject = AlertText.Subject(alert),
            Date = clock.GetUtcNow(),
            MessageId = $"{AlertText.MessageId(alert)}@{from.Domain}",
            Body = new TextPart("plain") { Text = AlertText.Body(alert) },
        };
        message.From.Add(from);
        message.To.AddRange(settings.To.Select(address => MailboxAddress.Parse(address)));
        message.References.Add($"{alert.Id}@{from.Domain}");
        message.Headers.Add("Auto-Submitted", "auto-generated");
        return message;
    }

    /// <summary>Goes on past a recipient who no longer exists, so that one stale address does not keep an alert from the others.</summary>
    private sealed class PatientClient(int recipients) : SmtpClient
    {
        public List<string> Unknown { get; } = [];

        protected override void OnRecipientNotAccepted(MimeMessage message, MailboxAddress mailbox, SmtpResponse response)
        {
            Unknown.Add(mailbox.Address);
            if ((int)response.StatusCode < 550 || Unknown.Count == recipients)
            {
                base.OnRecipientNotAccepted(message, mailbox, response);
            }
        }
    }
}

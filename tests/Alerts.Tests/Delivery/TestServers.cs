using System.Buffers;
using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Net;
using BridgeMonitor.Alerts.Delivery.Email;
using BridgeMonitor.Alerts.Delivery.Webhook;
using BridgeMonitor.Core.Persistence;
using BridgeMonitor.Core.Settings;
using MimeKit;
using SmtpServer;
using SmtpServer.Mail;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace BridgeMonitor.Alerts.Tests.Delivery;

/// <summary>An HTTP server on loopback that keeps what is posted to it. It is down until started.</summary>
internal sealed class HookServer : IDisposable
{
    private readonly int port = Loopback.FreePort();
    private readonly HttpListener listener = new();

    public ConcurrentQueue<(NameValueCollection Headers, string Body)> Posts { get; } = new();

    /// <summary>The statuses of the next answers; 200 after them. Zero never answers.</summary>
    public ConcurrentQueue<int> Statuses { get; init; } = new();

    public WebhookSettings Settings => new() { Url = new Secret($"http://127.0.0.1:{port}/hook/private-token") };

    public HookServer Start()
    {
        listener.Prefixes.Add($"http://127.0.0.1:{port}/");
        listener.Start();
        _ = ServeAsync();
        return this;
    }

    public void Dispose() => listener.Abort();

    private async Task ServeAsync()
    {
        while (true)
        {
            var context = await listener.GetContextAsync();
            using var reader = new StreamReader(context.Request.InputStream);
            Posts.Enqueue((context.Request.Headers, await reader.ReadToEndAsync()));
            if ((Statuses.TryDequeue(out var status) ? status : 200) is > 0 and var answer)
            {
                context.Response.StatusCode = answer;
                context.Response.Close();
            }
        }
    }
}

/// <summary>An SMTP server on loopback that knows every mailbox but <c>gone</c>. It is down until started.</summary>
internal sealed class MailServer : IDisposable
{
    private readonly int port = Loopback.FreePort();
    private readonly CancellationTokenSource stop = new();

    public ConcurrentQueue<MimeMessage> Mail { get; } = new();

    public EmailSettings Settings => new() { Host = "127.0.0.1", Port = port, Security = MailSecurity.None, From = "gateway@example.org", To = ["duty@example.org"] };

    public Task StartAsync()
    {
        var options = new SmtpServerOptionsBuilder().ServerName("localhost").Endpoint(endpoint => endpoint.Endpoint(new IPEndPoint(IPAddress.Loopback, port))).Build();
        var services = new SmtpServer.ComponentModel.ServiceProvider();
        services.Add((IMessageStore)new Mailroom(Mail));
        services.Add((IMailboxFilter)new Mailroom(Mail));
        _ = new SmtpServer.SmtpServer(options, services).StartAsync(stop.Token);
        return Loopback.UntilListeningAsync(port);
    }

    public void Dispose() => stop.Cancel();

    // A class of its own, since the server disposes of a disposable store or filter after each use.
    private sealed class Mailroom(ConcurrentQueue<MimeMessage> mail) : IMessageStore, IMailboxFilter
    {
        public Task<SmtpResponse> SaveAsync(ISessionContext context, IMessageTransaction transaction, ReadOnlySequence<byte> buffer, CancellationToken cancellationToken)
        {
            mail.Enqueue(MimeMessage.Load(new MemoryStream(buffer.ToArray()), cancellationToken));
            return Task.FromResult(SmtpResponse.Ok);
        }

        public Task<bool> CanAcceptFromAsync(ISessionContext context, IMailbox from, int size, CancellationToken cancellationToken) => Task.FromResult(true);

        public Task<bool> CanDeliverToAsync(ISessionContext context, IMailbox to, IMailbox from, CancellationToken cancellationToken) => Task.FromResult(to.User != "gone");
    }
}

/// <summary>A desk's couriers, running until disposed of.</summary>
internal sealed class RunningCouriers : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly Task running;

    public RunningCouriers(Desk desk)
    {
        All = Alerts.Delivery.AlertCouriers.Create(Desk.Site, desk.Settings, desk.Store.Outbox, TimeProvider.System, Warnings.Enqueue);
        running = Task.WhenAll(All.Select(courier => courier.RunAsync(stop.Token)));
    }

    public IReadOnlyList<ICourier> All { get; }

    public ConcurrentQueue<string> Warnings { get; } = new();

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
    }
}

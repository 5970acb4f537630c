using System.Collections.Concurrent;
using System.IO.Compression;
using System.Net;
using System.Text;

namespace BridgeMonitor.Storage.Tests.Influx;

internal sealed record FakeRequest(string PathAndQuery, string? Authorization, string[] Lines);

/// <param name="Status">0 never answers.</param>
internal sealed record FakeReply(int Status, string Body = "", string? Header = null);

/// <summary>A loopback server that gives the documented replies that the real test servers cannot be made to give.</summary>
internal sealed class FakeInflux : IDisposable
{
    private readonly HttpListener listener = new();

    public FakeInflux(Func<FakeRequest, FakeReply> answer)
    {
        listener.Prefixes.Add(Url + "/");
        listener.Start();
        _ = Task.Run(() => ServeAsync(answer));
    }

    public string Url { get; } = $"http://127.0.0.1:{Loopback.FreePort()}";

    public ConcurrentQueue<FakeRequest> Requests { get; } = new();

    public ConcurrentQueue<string> Accepted { get; } = new();

    public void Dispose() => listener.Abort();

    private async Task ServeAsync(Func<FakeRequest, FakeReply> answer)
    {
        while (listener.IsListening)
        {
            var context = await listener.GetContextAsync();
            var (sent, response) = (context.Request, context.Response);
            using var body =
                new StreamReader(sent.Headers["Content-Encoding"] == "gzip" ? new GZipStream(sent.InputStream, CompressionMode.Decompress) : sent.InputStream);
            var request = new FakeRequest(sent.RawUrl!, sent.Headers["Authorization"], (await body.ReadToEndAsync()).TrimEnd('\n').Split('\n'));
            var reply = answer(request);
            Requests.Enqueue(request);
            Array.ForEach(reply.Status == 204 ? request.Lines : [], Accepted.Enqueue);
            if (reply.Header is not null)
            {
                response.Headers.Add(reply.Header);
            }
            if (reply.Status > 0)
            {
                response.StatusCode = reply.Status;
                response.Close(Encoding.UTF8.GetBytes(reply.Body), willBlock: true);
            }
        }
    }
}

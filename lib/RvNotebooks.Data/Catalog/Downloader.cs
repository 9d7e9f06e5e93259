using System.Globalization;
using System.Net;

namespace RvNotebooks.Data;

/// <summary>
/// Reads an http address as a host would wish: it says who asks, and waits as long as it is told to before asking
/// again.
/// </summary>
/// <param name="Log">Takes a line for each wait. No line or error has the address, which may hold a key.</param>
internal sealed record Downloader(TextWriter Log)
{
    private const int Attempts = 3, AttemptsWhenBusy = 6;
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(10);
    private static readonly Lazy<HttpClient> Client = new(() => NewClient(followsRedirects: true));

    // A redirect would carry the key to another host.
    private static readonly Lazy<HttpClient> KeyClient = new(() => NewClient(followsRedirects: false));

    /// <summary>The user's key, sent as X-API-Key. Not public, so that printing the record never shows it.</summary>
    internal string? Key { get; init; }

    /// <summary>The longest silence from a server. A slow download that keeps moving is never cut.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>
    /// The wait before the second attempt, doubled for each later one; four times that if the host is busy and names
    /// none.
    /// </summary>
    public TimeSpan Backoff { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Hands the body to <paramref name="read"/>, and again if that throws an <see cref="IOException"/>.
    /// </summary>
    /// <exception cref="IOException">It could not be had. The message is the bare cause.</exception>
    /// <exception cref="InvalidDataException">
    /// <paramref name="read"/> found the body wrong, which no other attempt would mend.
    /// </exception>
    public void Get(string address, Action<Stream> read, CancellationToken cancellation = default)
    {
        for (var attempt = 1; ; attempt++)
        {
            TimeSpan? askedFor = null;
            try
            {
                using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
                silence.CancelAfter(Timeout);
                using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(address));
                _ = Key is not null && request.Headers.TryAddWithoutValidation("X-API-Key", Key);
                var client = (Key is null ? Client : KeyClient).Value;
                using var response = Wait(
                    () => client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, silence.Token));
                askedFor = response.IsSuccessStatusCode ? null : RetryAfter(response);
                using var body = new WatchedStream(
                    response.EnsureSuccessStatusCode().Content.ReadAsStream(silence.Token), silence, Timeout);
                read(body);
                return;
            }
            catch (Exception e) when (e is IOException or HttpRequestException or OperationCanceledException)
            {
                cancellation.ThrowIfCancellationRequested();
                var cause = e is OperationCanceledException
                    ? $"no answer for {Seconds(Timeout)} seconds"
                    : e.Message.TrimEnd('.');
                var status = (e as HttpRequestException)?.StatusCode;
                var isBusy = status == HttpStatusCode.TooManyRequests || askedFor is not null;
                var isFinal = !isBusy
                    && status is < HttpStatusCode.InternalServerError and not HttpStatusCode.RequestTimeout;
                if (isFinal || askedFor > LongestWait || attempt >= (isBusy ? AttemptsWhenBusy : Attempts))
                {
                    throw new IOException(
                        askedFor is { } wish ? $"{cause}; the host asks for a wait of {Seconds(wish)} seconds" : cause,
                        e);
                }

                var pause = askedFor ?? (Backoff * (isBusy ? 4 : 1) * Math.Pow(2, attempt - 1));
                Log.WriteLine($"  {cause}; trying again in {Seconds(pause)} s");
                Task.Delay(pause, cancellation).GetAwaiter().GetResult();
            }
        }
    }

    private static HttpClient NewClient(bool followsRedirects) =>
        new(new SocketsHttpHandler { AllowAutoRedirect = followsRedirects })
        {
            Timeout = System.Threading.Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders =
            {
                UserAgent = { new("RvNotebooks", typeof(Downloader).Assembly.GetName().Version!.ToString(3)) },
            },
        };

    // On the thread pool, so that a notebook kernel's own scheduler is not waited on.
    private static T Wait<T>(Func<Task<T>> start) => Task.Run(start).GetAwaiter().GetResult();

    private static string Seconds(TimeSpan time) => time.TotalSeconds.ToString("0.##", CultureInfo.InvariantCulture);

    /// <summary>A date is taken against the host's own clock where it gives that.</summary>
    private static TimeSpan? RetryAfter(HttpResponseMessage response)
    {
        var wish = response.Headers.RetryAfter;
        var wait = wish?.Delta ?? (wish?.Date - (response.Headers.Date ?? DateTimeOffset.UtcNow));
        return wait < TimeSpan.Zero ? TimeSpan.Zero : wait;
    }

    /// <summary>A body whose every read has the time limit.</summary>
    private sealed class WatchedStream(Stream body, CancellationTokenSource silence, TimeSpan timeout) : Stream
    {
        private long position;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => position; set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count)
        {
            silence.CancelAfter(timeout);
            var read = Wait(() => body.ReadAsync(buffer, offset, count, silence.Token));
            position += read;
            return read;
        }

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}

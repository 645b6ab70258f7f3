using System.Buffers;
using Microsoft.AspNetCore.Http;
using ZikaCluster.Gateway.Capacity;

namespace ZikaCluster.Gateway.Http;

/// <summary>
/// A download's body. Writing only buffers, since the CSV and zip libraries would block a thread on a slow caller.
/// </summary>
internal sealed class Attachment(HttpContext context, string name) : OneWayStream
{
    private readonly ArrayBufferWriter<byte> _unsent = new();

    public override bool CanWrite => true;

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer) => _unsent.Write(buffer);

    /// <summary>Sends what was written. Until there is something, the reply can still be an error.</summary>
    public async Task Drain()
    {
        HttpResponse response = context.Response;
        if (_unsent.WrittenCount == 0)
        {
            return;
        }

        if (!response.HasStarted)
        {
            response.ContentType = WebPage.TypeOf(name);
            response.Headers.ContentDisposition = $"attachment; filename={name}";
        }

        await ReadTimeouts.Await(context, response.Body.WriteAsync(_unsent.WrittenMemory, context.RequestAborted).AsTask());
        _unsent.ResetWrittenCount();
    }
}

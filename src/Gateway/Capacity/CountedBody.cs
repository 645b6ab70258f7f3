namespace ZikaCluster.Gateway.Capacity;

/// <summary>
/// A request's body, which takes room for its bytes as they arrive, since gRPC and chunked requests state no length. It is
/// refused and not made to wait, because bodies that each held a part of the room would wait for each other.
/// </summary>
internal sealed class CountedBody(Stream body, Places room) : OneWayStream
{
    // Most requests are smaller, so large ones never keep them out.
    private const int FreeBytes = 64 << 10;

    private readonly List<IDisposable> _taken = [];
    private long _allowed = FreeBytes;
    private long _read;

    public override bool CanRead => true;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        int count = await body.ReadAsync(buffer, cancellationToken);
        for (_read += count; _read > _allowed; _allowed += FreeBytes)
        {
            if (room.TryTake(FreeBytes) is not { } more)
            {
                // At once, so that the others that are arriving can finish.
                GiveBack();
                throw room.Refusal();
            }

            _taken.Add(more);
        }

        return count;
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    protected override void Dispose(bool disposing)
    {
        GiveBack();
        base.Dispose(disposing);
    }

    private void GiveBack()
    {
        _taken.ForEach(part => part.Dispose());
        _taken.Clear();
    }
}

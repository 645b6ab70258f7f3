using BitFaster.Caching.Atomic;
using BitFaster.Caching.Lru;

namespace ZikaCluster.Engine;

/// <summary>
/// A cache that makes each value once, and keeps no fault. It drops the least recently used until it is within both its count
/// and its bytes, but always keeps the last.
/// </summary>
internal sealed class Recent<TKey, TValue>(int capacity, Func<TKey, TValue, long> bytesOf)
    where TKey : notnull
{
    // There are a few such caches in a process, and the rest of its memory is for work.
    private static readonly long MostBytes = Math.Min(256 << 20, Heap.Limit / 24);

    private readonly ClassicLru<TKey, AtomicFactory<TKey, (TValue Value, long Bytes)>> _entries = new(capacity);

    public bool Holds(TKey key) => _entries.TryGet(key, out AtomicFactory<TKey, (TValue, long)>? entry) && entry.IsValueCreated;

    public TValue GetOrAdd(TKey key, Func<TValue> make)
    {
        bool isNew = false;
        TValue value = _entries.GetOrAdd(key, _ => new()).GetValue(key, Weighed).Value;
        while (isNew && _entries.Count > 1 && _entries.Sum(entry => entry.Value.ValueIfCreated.Bytes) > MostBytes)
        {
            _entries.Trim(1);
        }

        return value;

        (TValue, long) Weighed(TKey _)
        {
            isNew = true;
            TValue made = make();
            return (made, bytesOf(key, made));
        }
    }
}

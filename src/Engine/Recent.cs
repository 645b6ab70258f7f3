using BitFaster.Caching;
using BitFaster.Caching.Atomic;
using BitFaster.Caching.Lru;

namespace ZikaCluster.Engine;

internal static class Recent
{
    /// <summary>A cache that makes each value once, keeps no fault, and drops the least recently used.</summary>
    public static ICache<TKey, TValue> Of<TKey, TValue>(int capacity)
        where TKey : notnull
    {
        var entries = new ClassicLru<TKey, AtomicFactory<TKey, TValue>>(capacity);
        return new AtomicFactoryCache<TKey, TValue>(entries);
    }
}

namespace ZikaCluster.Models;

/// <summary>
/// Lets a caller stop what one thread computes. Reading, compiling and algebra are reached by too many paths, lazy values and
/// operators among them, for each to be handed a token.
/// </summary>
internal static class Interruption
{
    [ThreadStatic]
    private static CancellationToken _current;

    public static T Run<T>(Func<T> work, CancellationToken cancellation)
    {
        CancellationToken outer = _current;
        _current = cancellation;
        try
        {
            return work();
        }
        finally
        {
            _current = outer;
        }
    }

    /// <summary>Throws if this thread's work is no longer wanted. Outside <see cref="Run"/> it does nothing.</summary>
    public static void Check() => _current.ThrowIfCancellationRequested();
}

namespace ZikaCluster.Engine.Computations;

/// <summary>Lets long work pause while other jobs have their turn. On a thread that is not shared, it does nothing.</summary>
internal static class Turn
{
    [ThreadStatic]
    private static Action? _giveWay;

    public static void ShareThisThread(Action giveWay) => _giveWay = giveWay;

    /// <summary>It may block, so the caller must hold no lock, and must not be filling a cache.</summary>
    public static void GiveWay() => _giveWay?.Invoke();
}

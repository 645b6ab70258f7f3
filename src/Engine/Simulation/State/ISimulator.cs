namespace ZikaCluster.Engine.Simulation;

/// <summary>One thread's way to take a batch of members through time, by differential equations or by chance.</summary>
internal interface ISimulator
{
    /// <summary>Takes on those that are waiting, and writes their states on each row that they pass.</summary>
    void Run(double until, CancellationToken cancellation);
}

/// <summary>What an arm's simulators share.</summary>
internal interface ICompiledSimulator
{
    /// <summary>The slots that a stopped member needs to go on.</summary>
    int[] SavedSlots { get; }

    /// <summary>The members come in whole vectors.</summary>
    ISimulator For(Member[] members);
}

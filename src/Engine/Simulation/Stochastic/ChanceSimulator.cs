using System.Runtime.CompilerServices;
using ZikaCluster.Engine.Computations;

namespace ZikaCluster.Engine.Simulation;

/// <summary>Runs a batch of members by chance, on one thread.</summary>
internal sealed class ChanceSimulator : ISimulator
{
    private const int WorkPerTurn = 1 << 16;

    private readonly ChanceBundle[] _bundles;
    private readonly ChanceBundle[] _running;
    private readonly int _stepsPerTurn;

    public ChanceSimulator(CompiledChance compiled, Member[] members)
    {
        BreakpointFinder[] finders = [.. compiled.Equations.Breakpoints.All.Select(one => new BreakpointFinder(one))];
        List<ChanceBundle> bundles = [];
        foreach (Member[] lanes in members.Chunk(compiled.Lanes))
        {
            bundles.Add(new ChanceBundle(compiled, finders, lanes, compiled.Lanes == 1 ? bundles.FirstOrDefault() : null));
        }

        _bundles = [.. bundles];

        // With loops one member fills the caches, so each runs alone.
        _running = new ChanceBundle[compiled.Lanes == 1 ? 1 : _bundles.Length];
        _stepsPerTurn = 1 + (WorkPerTurn / compiled.SlotCount);
    }

    // Bundles take turns, so that the processor has one to work on while another waits for its events.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double until, CancellationToken cancellation)
    {
        ChanceBundle[] running = _running;
        for (int first = 0; first < _bundles.Length; first += running.Length)
        {
            int count = 0;
            foreach (ChanceBundle bundle in _bundles.AsSpan(first, running.Length))
            {
                running[count] = bundle;
                count += bundle.Begin(until) ? 1 : 0;
            }

            while (count > 0)
            {
                cancellation.ThrowIfCancellationRequested();
                Turn.GiveWay();
                for (int step = 0; step < _stepsPerTurn && count > 0; step++)
                {
                    for (int i = 0; i < count; i++)
                    {
                        running[i].Advance();
                    }

                    for (int i = count - 1; i >= 0; i--)
                    {
                        if (!running[i].Record())
                        {
                            running[i] = running[--count];
                        }
                    }
                }
            }
        }
    }
}

using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Solvers;

/// <summary>Integrates a batch of members on one thread.</summary>
internal sealed class Integrator
{
    private readonly Bundle[] _bundles;
    private readonly Bundle[] _running;

    public Integrator(CompiledSolver solver, Member[] members)
    {
        EdgeFinder[] edges = [.. solver.Equations.Edges.All.Select(edge => new EdgeFinder(edge))];
        _bundles = [.. members.Chunk(solver.Width.Lanes).Select(lanes => new Bundle(solver, solver.Stepper, lanes, edges))];
        _running = new Bundle[_bundles.Length];
    }

    /// <summary>Bundles take turns, so that the processor has one to work on while another waits for its controller.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Func<Member, bool> isChosen, CancellationToken cancellation)
    {
        Bundle[] running = _running;
        int count = 0;
        foreach (Bundle bundle in _bundles)
        {
            running[count] = bundle;
            count += bundle.Begin(isChosen) ? 1 : 0;
        }

        while (count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < count; i++)
            {
                running[i].Step();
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

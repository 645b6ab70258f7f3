using System.Runtime.CompilerServices;
using ZikaCluster.Engine.Computations;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Integrates a batch of members on one thread. A member that needs another method starts again with it, in the same
/// lane, while the others stand idle: so they keep their own steps to the bit.
/// </summary>
internal sealed class Integrator(CompiledSolver solver, Member[] members) : ISimulator
{
    private const int StepsPerTurn = 128;

    private readonly BreakpointFinder[] _finders = FindersOf(solver.Equations.Breakpoints);
    private readonly StiffnessTest _stiffness = new(solver);
    private readonly PoleCheck? _poles = solver.Equations.Breakpoints.Dividing.Count > 0 ? new PoleCheck(solver) : null;
    private readonly Bundle[] _running = new Bundle[members.Length / solver.Width.Lanes];
    private readonly Bundle[]?[] _bundlesByMethod = new Bundle[Enum.GetValues<MethodKind>().Length][];

    public void Run(double until, CancellationToken cancellation)
    {
        while (Array.Find(members, member => member.IsWaiting) is { Method: var method })
        {
            Stepper stepper = solver.StepperOf(method);
            Bundle[] bundles = _bundlesByMethod[(int)method] ??= BundlesOf(stepper);

            // With loops one member fills the caches, so each runs alone.
            int atOnce = stepper.Lanes == 1 ? 1 : bundles.Length;
            for (int first = 0; first < bundles.Length; first += atOnce)
            {
                Run(bundles.AsSpan(first, atOnce), until, cancellation);
            }
        }
    }

    private static BreakpointFinder[] FindersOf(Breakpoints breakpoints) =>
        [.. breakpoints.All.Select(breakpoint => new BreakpointFinder(breakpoint))];

    private Bundle[] BundlesOf(Stepper stepper)
    {
        var context = new LaneContext(solver, stepper, _finders, _stiffness, _poles);
        IEnumerable<Member[]> groups = members.Chunk(stepper.Lanes);
        List<Bundle> bundles = [];
        foreach (Member[] lanes in groups)
        {
            bundles.Add(new Bundle(context, lanes, sharesWith: stepper.Lanes == 1 ? bundles.FirstOrDefault() : null));
        }

        return [.. bundles];
    }

    // Bundles take turns, so that the processor has one to work on while another waits for its controller.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(ReadOnlySpan<Bundle> bundles, double until, CancellationToken cancellation)
    {
        KernelMethod[] parts = bundles[0].StepParts;
        Bundle[] running = _running;
        int count = 0;
        foreach (Bundle bundle in bundles)
        {
            running[count] = bundle;
            count += bundle.Begin(until) ? 1 : 0;
        }

        for (int step = 0; count > 0; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (step % StepsPerTurn == 0)
            {
                Turn.GiveWay();
            }

            // A large model's code outgrows the caches, so each part of it serves every bundle before the next is fetched.
            foreach (KernelMethod part in parts)
            {
                for (int i = 0; i < count; i++)
                {
                    running[i].Step(part);
                }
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

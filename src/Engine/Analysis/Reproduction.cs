using MathNet.Numerics.LinearAlgebra;

namespace ZikaCluster.Engine.Analysis;

/// <summary>R0 for one set of values, or NaN. The doubts say why it is undefined, or why it is no threshold.</summary>
internal sealed record ReproductionResult(
    double R0,
    double[]? DiseaseFree,
    bool IsAtRest,
    double[] Matrix,
    IReadOnlyList<Finding> Doubts
);

/// <summary>Finds the disease-free state and the reproduction numbers there, on one thread.</summary>
internal sealed class Reproduction(ModelDerivatives derivatives)
{
    // No real model comes near it.
    private const double Absurd = 1e12;
    private const double Rounding = 1e-6;

    private readonly Model _model = derivatives.Model;
    private readonly HealthyState _healthy = new(derivatives);
    private Dynamics? _withoutInfection;

    public Dynamics Dynamics { get; } = new(derivatives);

    /// <summary>With no intervention.</summary>
    public ReproductionResult At(ReadOnlySpan<double> dayZero) => At(dayZero, moves: [], favoured: -1);

    /// <summary>With the interventions that act on day 0, as a run has it.</summary>
    public ReproductionResult OfRun(ReadOnlySpan<double> dayZero)
    {
        if (_model.Interventions.Count == 0)
        {
            return At(dayZero);
        }

        var start = new DayZero(_model, dayZero);
        return At(start.Slots, start.HealthyMoves, favoured: -1);
    }

    /// <summary>All that a reader should be told of <see cref="At(ReadOnlySpan{double})"/>. It costs more than R0 does.</summary>
    public IEnumerable<Finding> Warnings(double[] dayZero) => Warnings(dayZero, moves: []);

    /// <summary>The same for <see cref="OfRun"/>.</summary>
    public IEnumerable<Finding> WarningsOfRun(double[] dayZero)
    {
        var start = new DayZero(_model, dayZero);
        return Warnings(start.Slots, start.HealthyMoves);
    }

    /// <summary>
    /// Roberts and Heesterbeek (2003): a population's cases from one of its own, through any others. NaN if those sustain
    /// infection alone.
    /// </summary>
    public double TypeNumber(ReproductionResult result, Symbol population)
    {
        HashSet<Symbol> members = [.. _model.MembersOf(population)];
        int[] types = Vectors.Indices(derivatives.Types.Length);
        int[] own = Array.FindAll(types, type => members.Contains(derivatives.Types[type]));
        int[] others = [.. types.Except(own)];
        if (double.IsNaN(result.R0) || others.Length == 0)
        {
            return result.R0;
        }

        var whole = Matrix<double>.Build.DenseOfRowMajor(types.Length, types.Length, result.Matrix);
        Matrix<double> amongOthers = whole.Block(others, others);
        if (DenseLinearAlgebra.Radius(amongOthers) >= 1)
        {
            return double.NaN;
        }

        if (own.Length == 0)
        {
            return 0;
        }

        Matrix<double> onward = Matrix<double>.Build.DenseIdentity(others.Length) - amongOthers;
        Matrix<double> throughOthers = whole.Block(own, others) * onward.Solve(whole.Block(others, own));
        return DenseLinearAlgebra.Radius(whole.Block(own, own) + throughOthers);
    }

    private List<Finding> Warnings(double[] dayZero, IReadOnlyList<Intervention> moves)
    {
        ReproductionResult result = At(dayZero, moves, favoured: -1);
        IEnumerable<Finding> guesses = _model.Infection.Guesses;
        List<Finding> warnings = [.. guesses, .. result.Doubts];
        if (DoubtOfOrigin(dayZero, moves, result.R0) is { } doubt)
        {
            warnings.Add(doubt);
        }

        return warnings;
    }

    private ReproductionResult At(ReadOnlySpan<double> dayZero, IReadOnlyList<Intervention> moves, int favoured)
    {
        Dynamics.Use(dayZero);
        double[] start = _healthy.IsStated ? _healthy.Stated(dayZero) : _healthy.Guess(Dynamics.Initial, favoured);
        double[]? state = _healthy.IsStated ? start : ToRest(Dynamics, start);
        bool isAtRest = state is not null && (!_healthy.IsStated || Dynamics.IsAtRest(state));

        if (state is not null && !_healthy.IsStated && IsEmptiedByImports(start, state))
        {
            return BeforeImports(start, moves, dayZero);
        }

        if (derivatives.Obstacle is not null || state is null)
        {
            return Undefined(derivatives.Obstacle ?? WhyNoRest(start), state, isAtRest);
        }

        if (!Dynamics.IsDiseaseFree(state))
        {
            return Undefined(Findings.InvalidDiseaseFreeState(), state: null, isAtRest: false);
        }

        List<Finding> doubts = isAtRest ? [] : [Findings.DiseaseFreeStateNotAtRest()];
        foreach (Symbol emptied in _healthy.Emptied(Dynamics.Initial, state))
        {
            doubts.Add(Findings.SusceptiblesEmpty(emptied.Name));
        }

        if (moves.Count > 0)
        {
            state = AfterMoves(Dynamics, state, moves, dayZero, doubts);
        }

        return Linearised(state, isAtRest, doubts);
    }

    // No outbreak waits for imports to infect everyone, so the state that matters is the rest that there would be without them.
    private ReproductionResult BeforeImports(double[] start, IReadOnlyList<Intervention> moves, ReadOnlySpan<double> dayZero)
    {
        _withoutInfection ??= new Dynamics(new ModelDerivatives(_model.WithFlows(_model.Flows.Except(_model.InfectionFlows()))));
        _withoutInfection.Use(dayZero);
        List<Finding> doubts = [];
        double[] state = ToRest(_withoutInfection, start) ?? start;
        state = AfterMoves(_withoutInfection, state, moves, dayZero, doubts);
        return Linearised(state, isAtRest: false, doubts);
    }

    /// <summary>Whether infection from elsewhere, which needs no cases here, would in the end leave no one susceptible.</summary>
    private bool IsEmptiedByImports(double[] start, double[] rest)
    {
        HashSet<Symbol?> emptied = [.. _healthy.Emptied(Dynamics.Initial, rest)];
        if (emptied.Count == 0 || derivatives.Obstacle is not null)
        {
            return false;
        }

        double[] rates = Dynamics.Rates(start);
        IEnumerable<Flow> running = _model.Flows.Where((_, index) => rates[index] > 0);
        return running.Where(_model.Infection.Holds).Any(flow => emptied.Contains(flow.From));
    }

    private Finding WhyNoRest(double[] start)
    {
        Flow? undefined = Dynamics.FlowWithNoValue(start);
        return undefined is null ? Findings.NoDiseaseFreeState() : Findings.NoFiniteSlope(undefined.Name);
    }

    private ReproductionResult Linearised(double[] state, bool isAtRest, List<Finding> doubts)
    {
        if (Dynamics.FlowWithNoSlope(state) is { } steep)
        {
            return Undefined(Findings.NoFiniteSlope(steep.Name), state, isAtRest);
        }

        double[] results = Dynamics.Generation(state);
        bool diesOut = ScalarInterpreter.IsSet(results[0]);
        double r0 = NextGeneration.Radius(results, derivatives.Types.Length);
        if (r0 < Absurd && Vectors.AreFinite(Dynamics.Change(state)))
        {
            return new ReproductionResult(r0, state, isAtRest, results[1..], doubts);
        }

        if (Dynamics.FlowWithNoValue(state) is { } flow)
        {
            return Undefined(Findings.NoFiniteSlope(flow.Name), state, isAtRest);
        }

        return Undefined(diesOut ? Findings.NoFiniteSlope() : Findings.InfectionOutlastsTransmission(), state, isAtRest);
    }

    private static ReproductionResult Undefined(Finding reason, double[]? state, bool isAtRest) =>
        new(double.NaN, state, isAtRest, [], [reason]);

    private double[]? ToRest(Dynamics flows, double[] state) =>
        PseudoTransientContinuation.ToRest(flows, state, Dynamics.Uninfected);

    // A move with a lasting effect counts at the rest that it leads to. One that the flows undo counts as it is on day 0.
    private double[] AfterMoves(
        Dynamics flows,
        double[] state,
        IReadOnlyList<Intervention> moves,
        ReadOnlySpan<double> slots,
        List<Finding> doubts
    )
    {
        List<Intervention> fading = [];
        foreach (Intervention intervention in moves)
        {
            double[] moved = [.. state];
            double amount = DayZero.Make(_model, intervention.Move!, slots, moved);
            double[]? rest = _healthy.IsStated && !Dynamics.IsAtRest(moved) ? null : ToRest(flows, moved);
            if (rest is null || Vectors.AreWithin(Rounding * amount, rest, state))
            {
                fading.Add(intervention);
            }
            else
            {
                state = rest;
            }
        }

        foreach (Intervention intervention in fading)
        {
            double before = RadiusAt(state);
            DayZero.Make(_model, intervention.Move!, slots, state);
            if (Math.Abs(RadiusAt(state) - before) > Rounding * before)
            {
                doubts.Add(Findings.MoveWearsOff(intervention.Name));
            }
        }

        return state;
    }

    private double RadiusAt(double[] state) => NextGeneration.Radius(Dynamics.Generation(state), derivatives.Types.Length);

    // It tries the extremes, in which all those in doubt came from one place.
    private Finding? DoubtOfOrigin(double[] dayZero, IReadOnlyList<Intervention> moves, double r0)
    {
        const double Notable = 0.01;
        const int MostTried = 16;
        int[] inDoubt = _healthy.IsStated ? [] : _healthy.InDoubt(Dynamics.Initial);
        int[] origins = [.. inDoubt.SelectMany(_healthy.OriginsOf).Distinct()];
        foreach (int origin in origins.Take(MostTried))
        {
            if (Math.Abs(At(dayZero, moves, origin).R0 - r0) > Notable * r0)
            {
                return Findings.OriginInDoubt(Names(inDoubt), Names(origins));
            }
        }

        return null;
    }

    private IEnumerable<string> Names(int[] compartments) => _model.CompartmentsAt(compartments).Select(one => one.Name);
}

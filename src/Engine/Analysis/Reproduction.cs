using MathNet.Numerics.LinearAlgebra;

namespace ZikaCluster.Engine.Analysis;

/// <summary>R0 for one set of values, or NaN. The doubts say why it is undefined, or why it is no threshold.</summary>
internal sealed record ReproductionResult(
    double R0,
    double[]? DiseaseFree,
    bool IsAtRest,
    double[] Matrix,
    IReadOnlyList<string> Doubts
);

/// <summary>Finds the disease-free state and the reproduction numbers there, on one thread.</summary>
internal sealed class Reproduction(ModelDerivatives calculus)
{
    // No real model comes near it; a rate such as sqrt(I), which has no slope at zero, does.
    private const double Absurd = 1e12;
    private readonly Model _model = calculus.Model;
    private readonly string? _obstacle = NextGeneration.Obstacle(calculus.Model);
    private readonly bool _isStated = calculus.Model.Compartments.Any(compartment => compartment.DiseaseFree is not null);

    private readonly HealthyState _healthy = new(calculus);
    private readonly Symbol[] _changed = calculus.Model.Of(SymbolKind.Changed);

    public Dynamics Dynamics { get; } = new(calculus);

    /// <summary>With the interventions that act on day 0, as a run has it.</summary>
    public ReproductionResult OfRun(ReadOnlySpan<double> dayZero) =>
        At(_model.Interventions.Count > 0 ? DayZero.WithInterventions(_model, dayZero) : dayZero);

    /// <summary>All that a reader should be told of R0 at some values. It costs more than R0 does.</summary>
    public IEnumerable<string> Warnings(double[] dayZero)
    {
        ReproductionResult result = At(dayZero);
        return [.. _model.Infection.Guesses, .. result.Doubts, .. DoubtsOfOrigin(dayZero, result.R0)];
    }

    public ReproductionResult At(ReadOnlySpan<double> dayZero, int favoured = -1)
    {
        Dynamics.Use(dayZero);
        double[]? state = _isStated
            ? Stated([.. dayZero])
            : PseudoTransientContinuation.ToRest(Dynamics, _healthy.Guess(Dynamics.Initial, favoured), Dynamics.Uninfected);
        bool isAtRest = state is not null && (!_isStated || Dynamics.IsAtRest(state));
        if (_obstacle is not null || state is null)
        {
            return Undefined(
                _obstacle ?? "the model has no rest point without infection. Give the state to use with 'disease_free'"
            );
        }

        if (!state.All(value => value >= 0) || Dynamics.IsEndemic(state))
        {
            return new ReproductionResult(
                double.NaN,
                null,
                false,
                [],
                ["R0 is undefined: 'disease_free' must be 0 where infected, and never negative"]
            );
        }

        double[] results = Dynamics.Generation(state);
        if (!ScalarInterpreter.IsSet(results[0]))
        {
            return Undefined("infection does not die out even with no transmission, because it grows or stays by other flows");
        }

        double r0 = NextGeneration.Radius(results, calculus.Types.Length);
        return r0 < Absurd && Dynamics.Change(state).All(double.IsFinite)
            ? new ReproductionResult(r0, state, isAtRest, results[1..], [.. Doubts(state, isAtRest)])
            : Undefined("a rate has no finite value or slope at the disease-free state");

        ReproductionResult Undefined(string reason) => new(double.NaN, state, isAtRest, [], [$"R0 is undefined: {reason}"]);
    }

    /// <summary>
    /// Roberts and Heesterbeek (2003): a population's cases from one of its own, through any others. NaN if those sustain
    /// infection alone.
    /// </summary>
    public double TypeNumber(ReproductionResult result, Symbol population)
    {
        HashSet<Symbol> members = [.. _model.MembersOf(population)];
        int size = calculus.Types.Length;
        int[] own = [.. Enumerable.Range(0, size).Where(type => members.Contains(calculus.Types[type]))],
            others = [.. Enumerable.Range(0, size).Except(own)];
        if (double.IsNaN(result.R0) || others.Length == 0)
        {
            return result.R0;
        }

        if (DenseLinearAlgebra.Radius(Block(others, others)) >= 1)
        {
            return double.NaN;
        }

        Matrix<double> onward = Matrix<double>.Build.DenseIdentity(others.Length) - Block(others, others);
        return own.Length == 0 ? 0 : DenseLinearAlgebra.Radius(Block(own, own) + (Block(own, others) * onward.Solve(Block(others, own))));

        Matrix<double> Block(int[] rows, int[] columns) =>
            DenseLinearAlgebra.Dense(rows.Length, columns.Length, (i, j) => result.Matrix[(rows[i] * size) + columns[j]]);
    }

    private double[] Stated(double[] dayZero)
    {
        foreach (Symbol changed in _changed)
        {
            dayZero[_model.Find(changed.Name)!.Slot] = dayZero[changed.Slot];
        }

        double[] state = new double[Dynamics.Count];
        for (int i = 0; i < state.Length; i++)
        {
            state[i] = _model.Compartments[i].DiseaseFree?.Evaluate(dayZero) ?? 0;
        }

        return state;
    }

    // It tries the extremes, in which all those in doubt came from one place.
    private IEnumerable<string> DoubtsOfOrigin(double[] dayZero, double r0)
    {
        const double Notable = 0.01;
        const int MostTried = 16;
        int[] inDoubt = _isStated ? [] : _healthy.InDoubt(Dynamics.Initial);
        int[] origins = [.. inDoubt.SelectMany(_healthy.OriginsOf).Distinct()];
        if (origins.Take(MostTried).Any(origin => Math.Abs(At(dayZero, origin).R0 - r0) > Notable * r0))
        {
            yield return $"R0 depends on where those who start in {Names(inDoubt)} came from, and they were shared out among "
                + $"{Names(origins)}; give the state without infection with 'disease_free'";
        }

        string Names(int[] compartments) => Wording.List(compartments.Select(i => _model.Compartments[i].Name));
    }

    private IEnumerable<string> Doubts(double[] state, bool isAtRest)
    {
        if (!isAtRest)
        {
            yield return "the disease-free state is not a rest point, so R0 holds for that moment only and is no threshold";
        }

        foreach (
            int[] sources in _healthy.Sources.Where(sources =>
                sources.All(i => state[i] == 0) && sources.Any(i => Dynamics.Initial[i] > 0)
            )
        )
        {
            yield return $"without infection, {_model.Compartments[sources[0]].Name} empties, and R0 is taken there. "
                + "For R0 at the start, give the state with 'disease_free'";
        }
    }
}

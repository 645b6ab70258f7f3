using MathNet.Numerics.LinearAlgebra;

namespace ZikaCluster.Engine.Analysis;

/// <summary>How R0 answers to a parameter. <c>IsSafeAbove</c> says on which side of the threshold R0 is below 1.</summary>
internal sealed record Influence(Symbol Parameter, double Value, double Elasticity, double Threshold, bool IsSafeAbove);

/// <summary>A rest point at one value of the parameter that a diagram varies.</summary>
internal sealed record DiagramPoint(double Value, double R0, Equilibrium Equilibrium);

/// <summary>
/// The mathematics of one model at its medians. Each part is worked out when it is first asked for; NaN is undefined.
/// </summary>
internal sealed class ModelAnalysis
{
    public const int MostCompartments = 250;
    private const int DiagramSteps = 100;

    private readonly Model _model;
    private readonly CancellationToken _cancellation;
    private readonly Reproduction _reproduction;
    private readonly Dictionary<Symbol, Influence> _influences = [];
    private IReadOnlyList<Equilibrium>? _equilibria;

    public ModelAnalysis(Model model, CancellationToken cancellation)
    {
        var calculus = new ModelDerivatives(model);
        (_model, _cancellation, Values) = (calculus.Model, cancellation, model.Medians());
        _reproduction = new Reproduction(calculus);
        Reproduction = _reproduction.At(Values);
    }

    /// <summary>By slot.</summary>
    public double[] Values { get; }

    public ReproductionResult Reproduction { get; }

    /// <summary>The compartments that have no value at rest, since they only fill.</summary>
    public Symbol[] Tallies => Dynamics.Calculus.Tallies;

    public IReadOnlyList<Equilibrium> Equilibria => _equilibria ??= FindEquilibria(Values, Starts(240), []);

    // Each start costs the cube of the size.
    private int Starts(int usual) => (int)Math.Clamp(usual * Math.Pow(15.0 / _model.Compartments.Length, 2), usual / 40.0, usual);

    public Dynamics Dynamics => _reproduction.Dynamics;

    public double TypeNumber(Symbol population) => _reproduction.TypeNumber(Reproduction, population);

    public Influence InfluenceOf(Symbol parameter)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (!_influences.TryGetValue(parameter, out Influence? influence))
        {
            double value = Values[parameter.Slot];
            var thresholds = new Thresholds(_reproduction, parameter);
            double threshold = double.IsNaN(Reproduction.R0) ? double.NaN : thresholds.Nearest(value);
            _influences[parameter] = influence = new Influence(
                parameter,
                value,
                thresholds.Elasticity(value),
                threshold,
                IsSafeAbove: Math.Abs(Reproduction.R0 - 1) < 1e-9
                    ? thresholds.Elasticity(value) * value < 0
                    : threshold > value == Reproduction.R0 > 1
            );
        }

        return influence;
    }

    /// <summary>
    /// What papers would vary: the parameter of transmission that R0 depends on most. If no one parameter can bring R0 to
    /// 1, it is a factor on every infection flow, in an analysis of its own.
    /// </summary>
    public (ModelAnalysis Analysis, Symbol Parameter) UsualBifurcationParameter()
    {
        HashSet<Symbol> ofTransmission =
        [
            .. _model.Needs(_model.Flows.Where(_model.Infection.Holds).Select(flow => flow.Rate)),
        ];
        if (
            _model
                .Parameters.Where(ofTransmission.Contains)
                .Select(InfluenceOf)
                .Where(influence => influence is { Threshold: > 0, IsSafeAbove: false })
                .MaxBy(influence => Math.Round(influence.Elasticity, 6)) is
            { } strongest
        )
        {
            return (this, strongest.Parameter);
        }

        Model scaled = _model.WithTransmissionFactor();
        return (new ModelAnalysis(scaled, _cancellation), scaled.Parameters[^1]);
    }

    public (Bifurcation? Result, string Reason) BifurcationOver(Symbol parameter) =>
        InfluenceOf(parameter).Threshold is var critical && double.IsNaN(critical)
            ? (null, $"R0 is 1 at no value of {parameter.Name}")
            : Bifurcation.At(Dynamics, new Thresholds(_reproduction, parameter), critical);

    /// <summary>
    /// The rest points over a range. Each value starts from those of its neighbour, and then back again, so no branch has
    /// gaps.
    /// </summary>
    public List<DiagramPoint> Diagram(Symbol parameter, double from, double to)
    {
        int steps = Math.Max(10, Starts(DiagramSteps));
        double[] values = [.. Enumerable.Range(0, steps + 1).Select(step => from + ((to - from) * step / steps))];
        IReadOnlyList<Equilibrium>[] found = [.. values.Select(_ => Array.Empty<Equilibrium>())];
        double[] r0 = new double[values.Length];
        IReadOnlyList<Equilibrium> near = [];
        foreach (
            (int step, int starts) in values
                .Select((_, step) => (step, Starts(9)))
                .Concat(values.Select((_, step) => (steps - step, 0)))
        )
        {
            double[] dayZero = _model.Medians(parameter, values[step]);
            near = found[step] = FindEquilibria(dayZero, starts, found[step].Concat(near).Select(point => point.State));
            r0[step] = _reproduction.At(dayZero).R0;
        }

        return [.. found.SelectMany((points, step) => points.Select(point => new DiagramPoint(values[step], r0[step], point)))];
    }

    /// <summary>The characteristic polynomial of some compartments' block of the Jacobian, at the disease-free state.</summary>
    public double[] BlockPolynomial(IReadOnlyList<Symbol> compartments)
    {
        Dynamics.Use(Values);
        int[] block = [.. compartments.Select(Dynamics.Calculus.IndexOf)];
        if (Reproduction.DiseaseFree is not { } state)
        {
            return [];
        }

        Matrix<double> jacobian = Dynamics.Jacobian(state);
        Matrix<double> part = DenseLinearAlgebra.Dense(block.Length, block.Length, (i, j) => jacobian[block[i], block[j]]);
        return DenseLinearAlgebra.Eigenvalues(part) is { } roots ? DenseLinearAlgebra.Polynomial(roots) : [];
    }

    /// <summary>What a reader must know to take the numbers rightly.</summary>
    public IEnumerable<string> Caveats()
    {
        List<string> caveats = [];
        if (_model.Levels.Length > 0)
        {
            string uncertain = Wording.List(_model.Uncertain.Select(symbol => symbol.Label));
            caveats.Add($"the analysis is at the medians of the distributions in {uncertain}");
        }

        if (_model.VariesInTime)
        {
            caveats.Add(
                $"some rates vary in time, through {Wording.List(_model.TimeVaryingNames())}; the analysis takes them as they are "
                    + "at day 0, so its R0 and its stability do not say whether infection grows over a season"
            );
        }

        if (_model.Interventions.Count > 0)
        {
            string names = Wording.List(_model.Interventions.Select(one => Wording.Quote(one.Name)));
            caveats.Add($"the analysis is of the baseline before any intervention, and leaves out {names}");
        }

        if (Tallies.Length > 0)
        {
            string names = Wording.List(Tallies.Select(tally => tally.Name));
            caveats.Add($"the equilibria leave out what only fills and bears on no rate: {names}");
        }

        return caveats.Concat(_reproduction.Warnings(Values));
    }

    private Equilibrium[] FindEquilibria(double[] dayZero, int starts, IEnumerable<double[]> guesses)
    {
        var points = new EquilibriumFinder(Dynamics, _reproduction.At(dayZero).DiseaseFree);
        return [.. points.Find(starts, guesses, _cancellation).Select(state => Stability.Of(Dynamics, points, state))];
    }
}

using MathNet.Numerics.LinearAlgebra;

namespace ZikaCluster.Engine.Analysis;

/// <summary>How R0 answers to a parameter. <c>IsSafeAbove</c> says on which side of the threshold R0 is below 1.</summary>
internal sealed record Influence(Symbol Parameter, double Value, double Elasticity, double Threshold, bool IsSafeAbove);

/// <summary>An equilibrium at one value of the parameter that a diagram varies.</summary>
internal sealed record DiagramPoint(double Value, double R0, Equilibrium Equilibrium);

/// <summary>
/// The mathematics of one model at its medians. Each part is worked out when it is first asked for; NaN is undefined.
/// </summary>
internal sealed class ModelAnalysis
{
    public const int MostCompartments = 250;
    private const int DiagramSteps = 100;
    private const int UsualCompartments = 15;
    private const int EquilibriumStarts = 240;
    private const int StartsForEachStep = 9;

    private readonly Model _model;
    private readonly CancellationToken _cancellation;
    private readonly Reproduction _reproduction;
    private readonly Dictionary<Symbol, Influence> _influences = [];
    private IReadOnlyList<Equilibrium>? _equilibria;

    public ModelAnalysis(Model model, CancellationToken cancellation)
    {
        var derivatives = new ModelDerivatives(model);
        (_model, _cancellation, Values) = (derivatives.Model, cancellation, model.Medians());
        _reproduction = new Reproduction(derivatives);
        Reproduction = _reproduction.At(Values);
    }

    /// <summary>By slot.</summary>
    public double[] Values { get; }

    public ReproductionResult Reproduction { get; }

    /// <summary>The compartments that have no value at rest, since they only fill.</summary>
    public Symbol[] Tallies => Dynamics.ModelDerivatives.Tallies;

    public IReadOnlyList<Equilibrium> Equilibria => _equilibria ??= FindEquilibria(Values, Affordable(EquilibriumStarts), []);

    public Dynamics Dynamics => _reproduction.Dynamics;

    public double TypeNumber(Symbol population) => _reproduction.TypeNumber(Reproduction, population);

    public Influence InfluenceOf(Symbol parameter)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (!_influences.TryGetValue(parameter, out Influence? influence))
        {
            influence = FindInfluence(parameter);
            _influences[parameter] = influence;
        }

        return influence;
    }

    /// <summary>
    /// What papers would vary: the parameter of transmission that R0 depends on most. If no one parameter can bring R0 to
    /// 1, it is a factor on every infection flow, in an analysis of its own.
    /// </summary>
    public (ModelAnalysis Analysis, Symbol Parameter) UsualBifurcationParameter()
    {
        HashSet<Symbol> ofTransmission = [.. _model.Needs(_model.InfectionFlows().Rates())];
        Influence? strongest = _model
            .Parameters.Where(ofTransmission.Contains)
            .Select(InfluenceOf)
            .Where(influence => influence is { Threshold: > 0, IsSafeAbove: false })
            .MaxBy(influence => Math.Round(influence.Elasticity, 6));
        if (strongest is not null)
        {
            return (this, strongest.Parameter);
        }

        Model scaled = _model.WithTransmissionFactor();
        return (new ModelAnalysis(scaled, _cancellation), scaled.Parameters[^1]);
    }

    public (Bifurcation? Result, Finding? Reason) BifurcationOver(Symbol parameter)
    {
        double critical = InfluenceOf(parameter).Threshold;
        if (double.IsNaN(critical))
        {
            return (null, Findings.BifurcationWithoutThreshold(parameter.Name));
        }

        return Bifurcation.At(Dynamics, new Thresholds(_reproduction, parameter), critical);
    }

    /// <summary>
    /// The equilibria over a range. Each value starts from those of its neighbour, and then back again, so no branch has
    /// gaps.
    /// </summary>
    public List<DiagramPoint> Diagram(Symbol parameter, double from, double to)
    {
        int steps = Math.Max(10, Affordable(DiagramSteps));
        var found = new List<DiagramPoint>[steps + 1];
        List<DiagramPoint> near = [];
        for (int step = 0; step <= steps; step++)
        {
            near = found[step] = PointsAt(parameter, ValueAt(step), Affordable(StartsForEachStep), near);
        }

        for (int step = steps; step >= 0; step--)
        {
            List<DiagramPoint> known = [.. found[step], .. near];
            near = found[step] = PointsAt(parameter, ValueAt(step), starts: 0, known);
        }

        return [.. found.SelectMany(points => points)];

        double ValueAt(int step) => from + ((to - from) * step / steps);
    }

    /// <summary>The characteristic polynomial of some compartments' block of the Jacobian, at the disease-free state.</summary>
    public double[] BlockPolynomial(IReadOnlyList<Symbol> compartments)
    {
        Dynamics.Use(Values);
        int[] block = [.. compartments.Select(_model.IndexOf)];
        if (Reproduction.DiseaseFree is not { } state)
        {
            return [];
        }

        Matrix<double> part = Dynamics.Jacobian(state).Block(block, block);
        return DenseLinearAlgebra.Eigenvalues(part) is { } roots ? DenseLinearAlgebra.Polynomial(roots) : [];
    }

    /// <summary>What a reader must know to take the numbers rightly, with or without a seasonal R0 beside them.</summary>
    public IEnumerable<Finding> Caveats(bool isSeasonal = false)
    {
        List<Finding> caveats = [];
        if (_model.Levels.Length > 0)
        {
            caveats.Add(Findings.AnalysisAtMedians(_model.Uncertain.Select(symbol => symbol.Label)));
        }

        if (_model.VariesInTime && !isSeasonal)
        {
            caveats.Add(Findings.AnalysisAtDayZero(_model.TimeVaryingNames()));
        }

        if (_model.Interventions.Count > 0)
        {
            caveats.Add(Findings.AnalysisWithoutInterventions(_model.Interventions.Select(one => one.Name), isSeasonal));
        }

        if (Tallies.Length > 0)
        {
            caveats.Add(Findings.EquilibriaWithoutTallies(Tallies.Select(tally => tally.Name)));
        }

        return caveats.Concat(_reproduction.Warnings(Values));
    }

    /// <summary>A search costs the cube of the size. Their number falls with its square, to keep the whole linear.</summary>
    public static double AffordableShare(int compartments) => Math.Pow((double)UsualCompartments / compartments, 2);

    private int Affordable(int usualStarts)
    {
        double share = AffordableShare(_model.Compartments.Length);
        return (int)Math.Clamp(usualStarts * share, usualStarts / 40.0, usualStarts);
    }

    private Influence FindInfluence(Symbol parameter)
    {
        double value = Values[parameter.Slot];
        double r0 = Reproduction.R0;
        var thresholds = new Thresholds(_reproduction, parameter);
        double threshold = double.IsNaN(r0) ? double.NaN : thresholds.Nearest(value);
        double elasticity = thresholds.Elasticity(value);
        bool isAtThreshold = Math.Abs(r0 - 1) < 1e-9;
        bool isSafeAbove = isAtThreshold ? elasticity * value < 0 : (threshold > value) == (r0 > 1);
        return new Influence(parameter, value, elasticity, threshold, isSafeAbove);
    }

    private List<DiagramPoint> PointsAt(Symbol parameter, double value, int starts, List<DiagramPoint> near)
    {
        double[] dayZero = _model.Medians(parameter, value);
        Equilibrium[] found = FindEquilibria(dayZero, starts, near.Select(point => point.Equilibrium.State));
        double r0 = _reproduction.At(dayZero).R0;
        return [.. found.Select(point => new DiagramPoint(value, r0, point))];
    }

    private Equilibrium[] FindEquilibria(double[] dayZero, int starts, IEnumerable<double[]> guesses)
    {
        var finder = new EquilibriumFinder(Dynamics, _reproduction.At(dayZero).DiseaseFree);
        List<double[]> states = finder.Find(starts, guesses, _cancellation);
        return [.. states.Select(state => Stability.Of(Dynamics, finder, state))];
    }
}

using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;
using V1 = ZikaCluster.Api.V1;

namespace ZikaCluster.Gateway.Analyses;

/// <summary>Asks the engine for each part of an analysis, and lays them out in the model file's order.</summary>
internal sealed class AnalysisMessage
{
    private const string Undecided = "the linear terms do not decide the stability of every rest point";
    private const string NoEigenvalues =
        "the linear terms do not decide the stability of every rest point: at one, a rate has no finite slope or the "
        + "eigenvalues could not be found";

    private readonly Scenario _scenario;
    private readonly V1.AnalyzeRequest _request;
    private readonly Model _model;
    private readonly Symbol? _chosen;
    private readonly ModelAnalysis _analysis;
    private readonly List<string> _warnings;
    private readonly CancellationToken _cancellation;

    public AnalysisMessage(Scenario scenario, V1.AnalyzeRequest request, CancellationToken cancellation)
    {
        (_scenario, _request, _model) = (scenario, request, scenario.Baseline.Model);
        if (_model.Compartments.Length > ModelAnalysis.MostCompartments)
        {
            throw RpcErrors.Invalid(
                "source",
                $"an analysis takes at most {ModelAnalysis.MostCompartments} compartments; for R0 alone, run with the measure 'r0'"
            );
        }

        _chosen = _model.Parameters.FirstOrDefault(parameter => parameter.Name == request.Parameter);
        if (_chosen is null && request.Parameter.Length > 0)
        {
            string mend = Wording.Suggest(request.Parameter, _model.Parameters.Select(parameter => parameter.Name));
            throw RpcErrors.Invalid("parameter", $"the model has no parameter {Wording.Quote(request.Parameter)}; {mend}");
        }

        if (
            HasRange
            && !(
                _chosen is not null
                && request.DiagramStart < request.DiagramEnd
                && _chosen.Allows(request.DiagramStart)
                && _chosen.Allows(request.DiagramEnd)
            )
        )
        {
            throw RpcErrors.Invalid(
                "diagram_end",
                "a diagram's range needs its parameter, and must rise within that parameter's own range"
            );
        }

        _cancellation = cancellation;
        _analysis = new ModelAnalysis(_model, cancellation);
        _warnings = [.. _analysis.Caveats()];
        if (scenario.Fit is not null)
        {
            _warnings.Add("the analysis does not fit the counts, so its R0 is the priors'; a run gives the posterior's");
        }
    }

    private bool HasRange => _request.DiagramStart != 0 || _request.DiagramEnd != 0;

    private bool HasR0 => !double.IsNaN(_analysis.Reproduction.R0);

    private ModelFile File => _scenario.ModelFile;

    private IEnumerable<Symbol> InfectedPopulations =>
        File
            .Populations.Select(entry => _model.Find(entry.Name)!)
            .Where(population => _model.MembersOf(population).Any(_model.Infection.Holds));

    public V1.Analysis Build()
    {
        TrialResults trials = RandomStartCheck.Of(_analysis, _cancellation);
        var message = new V1.Analysis
        {
            Name = _scenario.File.Name,
            Model = new V1.ModelReference
            {
                Name = File.Name,
                Title = File.Title,
                About = File.About,
                Source = File.Source,
                Preset = _scenario.Preset?.Name ?? ModelFile.DefaultPreset,
            },
            R0 = _analysis.Reproduction.R0,
            Varying = { _model.TimeVaryingNames() },
            TypeReproduction = { InfectedPopulations.Select(TypeNumber) },
            DiseaseFree = { _analysis.Reproduction.DiseaseFree is { } state ? Named(state) : [] },
            Equilibria = { _analysis.Equilibria.Zip(trials.Reached, Describe) },
            Influences = { File.Parameters.Select(entry => Describe(_analysis.InfluenceOf(_model.Find(entry.Name)!))) },
            Bifurcation = Bifurcation(),
            Trials = Messages.Of(trials),
        };
        WarnOf(
            message.Influences.Where(influence => double.IsNaN(influence.Threshold)),
            "no threshold, since no value in range brings R0 to 1"
        );
        WarnOf(
            message.Influences.Where(influence => double.IsNaN(influence.Elasticity)),
            "no elasticity, since R0 is zero, or is undefined or turns a corner at the present value"
        );
        _warnings.AddRange(message.Equilibria.Count == 0 ? ["no rest point was found"] : []);
        _warnings.AddRange(
            _analysis.Equilibria.Any(point => point.IsStable is null)
                ? [_analysis.Equilibria.Any(point => point.Eigenvalues.Length == 0) ? NoEigenvalues : Undecided]
                : []
        );
        message.Warnings.AddRange(_warnings);
        return message;
    }

    private void WarnOf(IEnumerable<V1.Influence> influences, string what)
    {
        if (HasR0 && influences.Any())
        {
            _warnings.Add($"{what}: {Wording.List(influences.Select(influence => influence.Parameter))}");
        }
    }

    private V1.NamedNumber TypeNumber(Symbol population)
    {
        double value = _analysis.TypeNumber(population);
        if (HasR0 && double.IsNaN(value))
        {
            _warnings.Add($"the type reproduction number of {population.Name} is undefined: infection persists without them");
        }

        return new V1.NamedNumber { Name = population.Name, Value = value };
    }

    private V1.Bifurcation Bifurcation()
    {
        (ModelAnalysis analysis, Symbol parameter) = _chosen is null
            ? _analysis.UsualBifurcationParameter()
            : (_analysis, _chosen);
        (Bifurcation? found, string reason) = HasR0 ? analysis.BifurcationOver(parameter) : (null, "so is R0");
        Influence influence = analysis.InfluenceOf(parameter);
        _warnings.AddRange(found is null ? [$"the direction of the bifurcation is undefined: {reason}"] : []);
        var message = new V1.Bifurcation
        {
            Direction =
                found is null ? default
                : found.A < 0 ? V1.Bifurcation.Types.Direction.Forward
                : V1.Bifurcation.Types.Direction.Backward,
            Parameter = parameter.Name,
            Value = influence.Value,
            Threshold = influence.Threshold,
            A = found?.A ?? double.NaN,
            B = found?.B ?? double.NaN,
        };
        if (found is not null || _chosen is not null)
        {
            AddDiagram(message, analysis, influence);
        }

        return message;
    }

    private void AddDiagram(V1.Bifurcation message, ModelAnalysis analysis, Influence influence)
    {
        Symbol parameter = influence.Parameter;
        Symbol[] plotted =
        [
            .. (InfectedPopulations.FirstOrDefault() is { } first ? _model.MembersOf(first) : _model.Compartments).Where(_model.Infection.Holds),
        ];
        double low = double.MinNumber(influence.Value, influence.Threshold),
            high = double.MaxNumber(influence.Value, influence.Threshold);
        (double from, double to) = HasRange
            ? (_request.DiagramStart, _request.DiagramEnd)
            : (
                Math.Max(parameter.Min, low - (0.9 * Math.Abs(low))),
                Math.Min(parameter.Max, high == 0 ? 1 : high + (0.5 * Math.Abs(high)))
            );
        message.Plotted.AddRange(plotted.Select(compartment => compartment.Name));
        message.Points.AddRange(
            analysis
                .Diagram(parameter, from, to)
                .Select(point => new V1.Bifurcation.Types.Point
                {
                    Value = point.Value,
                    R0 = point.R0,
                    Infected = plotted.Sum(compartment => ValueIn(point.Equilibrium.State, compartment)),
                    Stability = Verdict(point.Equilibrium.IsStable),
                })
        );
    }

    private V1.Equilibrium Describe(Equilibrium point, int reached) =>
        new()
        {
            Endemic = point.IsEndemic,
            Stability = Verdict(point.IsStable),
            State = { Named([.. point.State.Select((value, i) => IsTally(i) ? double.NaN : value)]) },
            Eigenvalues =
            {
                point.Eigenvalues.Select(value => new V1.Equilibrium.Types.Eigenvalue
                {
                    Real = value.Real,
                    Imaginary = value.Imaginary,
                }),
            },
            IgnoredZeros = point.IgnoredZeros,
            CharacteristicPolynomial = { point.Polynomial },
            RouthHurwitz = Verdict(point.RouthHurwitz),
            OnLine = point.IsOnLine,
            TrialsReached = reached,
        };

    private static V1.Influence Describe(Influence influence) =>
        new()
        {
            Parameter = influence.Parameter.Name,
            Value = influence.Value,
            Elasticity = influence.Elasticity,
            Threshold = influence.Threshold,
            BelowOneAbove = influence.IsSafeAbove,
        };

    private static V1.Stability Verdict(bool? isStable) =>
        isStable is null ? default
        : isStable.Value ? V1.Stability.Stable
        : V1.Stability.Unstable;

    private bool IsTally(int compartment) => _analysis.Tallies.Contains(_model.Compartments[compartment]);

    private double ValueIn(double[] state, Symbol compartment) => state[Array.IndexOf(_model.Compartments, compartment)];

    private IEnumerable<V1.NamedNumber> Named(double[] state) =>
        File.Compartments.Select(entry => new V1.NamedNumber
        {
            Name = entry.Name,
            Value = ValueIn(state, _model.Find(entry.Name)!),
        });
}

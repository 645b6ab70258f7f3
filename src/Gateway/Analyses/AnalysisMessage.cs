using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.GlobalStability;
using ZikaCluster.Engine.Seasons;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;
using V1 = ZikaCluster.Api.V1;

namespace ZikaCluster.Gateway.Analyses;

/// <summary>Asks the engine for each part of an analysis, and lays them out in the model file's order.</summary>
internal sealed class AnalysisMessage
{
    private readonly Scenario _scenario;
    private readonly V1.AnalyzeRequest _request;
    private readonly Model _model;
    private readonly ModelAnalysis _analysis;
    private readonly V1.Analysis _message = new();
    private readonly CancellationToken _cancellation;

    public AnalysisMessage(Scenario scenario, V1.AnalyzeRequest request, CancellationToken cancellation)
    {
        _scenario = scenario;
        _request = request;
        _cancellation = cancellation;
        _model = scenario.Baseline.Model;
        AnalysisRequests.Check(request, _model);
        _analysis = new ModelAnalysis(_model, cancellation);
    }

    private bool HasR0 => !double.IsNaN(_analysis.Reproduction.R0);

    private ModelFile File => _scenario.Cells;

    /// <summary>The problems are those of the scenario's files.</summary>
    public V1.Analysis Build(IEnumerable<Problem> problems)
    {
        foreach (Problem warning in problems.Where(problem => problem.Severity == Severity.Warning))
        {
            _message.FileWarnings.Add($"{warning}");
            _message.Findings.Add(FindingMessages.Of(warning));
        }

        _message.Name = _scenario.File.Name;
        _message.Model = Messages.Of(Manifests.ModelOf(_scenario));
        _message.R0 = _analysis.Reproduction.R0;
        _message.Varying.AddRange(_model.TimeVaryingNames());
        _message.DiseaseFree.AddRange(_analysis.Reproduction.DiseaseFree is { } state ? Named(state) : []);
        (string Arm, SeasonalResult Result)[] seasonal = _request.HasPeriod
            ? [.. _scenario.Arms.Select(Seasonal)]
            : [];
        foreach (Finding caveat in _analysis.Caveats(isSeasonal: seasonal is [{ Result.R0: >= 0 }, ..]))
        {
            Warn(caveat);
        }

        if (_scenario.Fit is not null)
        {
            Warn(Findings.AnalysisWithoutFit());
        }

        if (_request.HasPeriod)
        {
            AddSeasonal(seasonal);
        }

        RandomStartResults trials = RandomStartCheck.Of(_analysis, _cancellation);
        _message.Trials = Messages.Of(trials);
        IEnumerable<Symbol> inFileOrder = File.Populations.Select(entry => _model.Find(entry.Name)!);
        Symbol[] populations = [.. inFileOrder.Where(IsInfected)];
        _message.TypeReproduction.AddRange(populations.Select(TypeNumber));
        var bifurcation = new BifurcationMessage(_analysis, _model, _request);
        _message.Bifurcation = bifurcation.Build(populations.FirstOrDefault(), Warn);
        AddInfluences();
        AddEquilibria(trials);
        return _message;
    }

    public static V1.Stability Verdict(bool? isStable) =>
        isStable switch
        {
            true => V1.Stability.Stable,
            false => V1.Stability.Unstable,
            null => V1.Stability.Unspecified,
        };

    private void Warn(Finding finding) => Warn(finding, arms: []);

    private void Warn(Finding finding, string[] arms)
    {
        V1.Finding message = FindingMessages.Of(finding);
        message.Arms.AddRange(arms);
        _message.Findings.Add(message);
        _message.Warnings.Add(arms.Length == 0 ? finding.Text : $"{Wording.List(arms)}: {finding.Text}");
    }

    private (string Arm, SeasonalResult Result) Seasonal(NamedArm arm) =>
        (arm.Name, SeasonalReproduction.Of(arm.Arm, _request.Period, _cancellation));

    private void AddSeasonal((string Arm, SeasonalResult Result)[] results)
    {
        _message.Period = _request.Period;
        _message.SeasonalR0 = results[0].Result.R0;
        List<(Finding Finding, string Arm)> warnings = [];
        foreach ((string arm, SeasonalResult result) in results)
        {
            _message.SeasonalR0ByArm.Add(new V1.NamedNumber { Name = arm, Value = result.R0 });
            warnings.AddRange(result.Warnings.Select(warning => (warning, arm)));
        }

        foreach (IGrouping<Finding, string> arms in warnings.GroupBy(one => one.Finding, one => one.Arm))
        {
            bool holdsForAll = arms.Count() == results.Length;
            if (!holdsForAll || !_message.Warnings.Contains(arms.Key.Text))
            {
                Warn(arms.Key, holdsForAll ? [] : [.. arms]);
            }
        }
    }

    private bool IsInfected(Symbol population) => _model.MembersOf(population).Any(_model.Infection.Holds);

    private V1.NamedNumber TypeNumber(Symbol population)
    {
        double value = _analysis.TypeNumber(population);

        // Infection nearly always persists without one cell of a population.
        if (HasR0 && double.IsNaN(value) && !population.Name.EndsWith(']'))
        {
            Warn(Findings.NoTypeReproductionNumber(population.Name));
        }

        return new V1.NamedNumber { Name = population.Name, Value = value };
    }

    private void AddInfluences()
    {
        IEnumerable<Symbol> parameters = File.Parameters.Select(entry => _model.Find(entry.Name)!);
        Influence[] all = [.. parameters.Select(_analysis.InfluenceOf)];
        _message.Influences.AddRange(all.Select(Describe));
        string[] withoutThreshold = NamesWithout(influence => influence.Threshold);
        string[] withoutElasticity = NamesWithout(influence => influence.Elasticity);
        if (HasR0 && withoutThreshold.Length > 0)
        {
            Warn(Findings.NoThreshold(withoutThreshold));
        }

        if (HasR0 && withoutElasticity.Length > 0)
        {
            Warn(Findings.NoElasticity(withoutElasticity));
        }

        string[] NamesWithout(Func<Influence, double> figure)
        {
            IEnumerable<Influence> undefined = all.Where(influence => double.IsNaN(figure(influence)));
            return [.. undefined.Select(influence => influence.Parameter.Name)];
        }
    }

    private void AddEquilibria(RandomStartResults trials)
    {
        IReadOnlyList<Equilibrium> equilibria = _analysis.Equilibria;
        _message.Equilibria.AddRange(equilibria.Zip(trials.Reached, Describe));
        if (equilibria.Count == 0)
        {
            Warn(Findings.NoEquilibrium());
        }
        else if (equilibria.Any(point => point.Eigenvalues.Length == 0))
        {
            Warn(Findings.NoEigenvalues());
        }
        else if (equilibria.Any(point => point.IsStable is null))
        {
            Warn(Findings.StabilityUndecided());
        }
    }

    private V1.Equilibrium Describe(Equilibrium point, int reached)
    {
        double[] state = [.. point.State];
        foreach (Symbol tally in _analysis.Tallies)
        {
            state[_model.IndexOf(tally)] = double.NaN;
        }

        return new V1.Equilibrium
        {
            Endemic = point.IsEndemic,
            Stability = Verdict(point.IsStable),
            State = { Named(state) },
            Eigenvalues = { point.Eigenvalues.Select(Describe) },
            IgnoredZeros = point.IgnoredZeros,
            CharacteristicPolynomial = { point.Polynomial },
            RouthHurwitz = Verdict(point.RouthHurwitz),
            OnLine = point.IsOnLine,
            TrialsReached = reached,
        };
    }

    private static V1.Equilibrium.Types.Eigenvalue Describe(System.Numerics.Complex value) =>
        new() { Real = value.Real, Imaginary = value.Imaginary };

    private static V1.Influence Describe(Influence influence) =>
        new()
        {
            Parameter = influence.Parameter.Name,
            Value = influence.Value,
            Elasticity = influence.Elasticity,
            Threshold = influence.Threshold,
            BelowOneAbove = influence.IsSafeAbove,
            AtEndOfRange = influence.Threshold == influence.Parameter.Min || influence.Threshold == influence.Parameter.Max,
        };

    private IEnumerable<V1.NamedNumber> Named(double[] state) =>
        File.Compartments.Select(entry => new V1.NamedNumber
        {
            Name = entry.Name,
            Value = state[_model.IndexOf(_model.Find(entry.Name)!)],
        });
}

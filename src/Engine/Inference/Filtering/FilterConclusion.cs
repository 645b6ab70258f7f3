using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Inference;

/// <summary>The end of a filter: it draws whole histories from the particles, runs some again, and is judged.</summary>
internal sealed class FilterConclusion
{
    private const int HistoriesRun = 512;
    private const int HistoriesPerTask = 128;
    private const int PriorDraws = 4_096;

    // An island has collapsed when its particles are worth fewer than this.
    private const double FewestPerIsland = 1.5;
    private const double MostCollapsedShare = 0.15;
    private const double FewestAncestors = 8;

    // The filter is lost if its last two stages are both this many times off, and by more than a few cases.
    private const double FarRatio = 2;
    private const double FewCases = 20;

    private readonly FilterPlan _plan;
    private readonly IslandFilter _filter;
    private readonly int[] _founders;
    private readonly Particles _draws;

    public FilterConclusion(FilterPlan plan, IslandFilter filter)
    {
        _plan = plan;
        _filter = filter;
        int weeks = FilterPlan.WeeksBefore(plan.Stages[^1].Day);
        List<int> founders = [];
        List<ushort> ancestors = [];
        foreach ((int island, int draw) in filter.Draws(Math.Max(HistoriesRun, Fit.Particles / 2)))
        {
            int survivor = filter.Islands[island].Drawn(draw);
            founders.Add(filter.Islands[island].Founders[survivor]);
            AddByWeek(ancestors, filter.Genealogies[island].LineOf(survivor));
        }

        _founders = [.. founders];
        _draws = ParticleRunner.PriorOf(Fit, _founders);
        Posterior = _draws.ToPosterior(Fit.Arm.Model) with { Weeks = weeks, Ancestors = [.. ancestors] };
    }

    public Posterior Posterior { get; }

    private Fit Fit => _plan.Fit;

    public IEnumerable<HistoryTask> Tasks()
    {
        for (int first = 0; first < HistoriesRun; first += HistoriesPerTask)
        {
            yield return new HistoryTask(first, Posterior.Part(first, HistoriesPerTask).ToStored());
        }
    }

    public FitResult Finish(IReadOnlyList<HistoryResult> histories)
    {
        double[][] counts = [.. histories.SelectMany(part => part.Counts)];
        var predictive = new PosteriorPredictiveCheck([.. Fit.RowsByCell().Select(RankOf)]);
        double[] forecast = Statistics.OfColumns(_filter.Forecast);
        double[] fitted = Statistics.OfColumns(counts);
        Finding? lost = Lost(fitted);
        Finding? collapse = lost ?? Collapse();
        Finding? farCell = Fit.Cells > 1 ? LastCountsCheck.Of(Fit, fitted) : null;
        Finding? misfit = farCell ?? collapse ?? predictive.Misfit(isPoisson: Fit.Arm.Model.Dispersion is null);
        Finding[] warnings = [.. Warnings(misfit, forecast)];
        return new FitResult
        {
            Diagnostics = Diagnose(predictive, hasCollapsed: collapse is not null),
            Marginals = Marginals.Of(Fit.Arm.Model, SmcSampler.Prior(Fit, PriorDraws), _draws),
            Predictions = [.. fitted, .. forecast],
            IsLost = lost is not null,
            Samples = FitResult.SamplesOf(_filter.Forecast),
            Rt = lost is not null ? null : RtOf([.. histories.SelectMany(part => part.Rt)]),
            PastForecasts = _filter.PastForecasts,
            Warnings = StoredWarnings.Texts(warnings),
            WarningCodes = StoredWarnings.Codes(warnings),
        };

        PredictiveRank RankOf(int row) =>
            PredictiveRank.Of(Fit.Observations[row].Count, Array.ConvertAll(counts, path => path[row]));
    }

    private static RtHistory? RtOf(double[][] histories)
    {
        double[] now = [.. histories.Select(history => history[^1]).Where(double.IsFinite)];
        return now.Length > histories.Length / 2
            ? new RtHistory(Statistics.OfColumns(histories), (double)now.Count(rt => rt > 1) / now.Length)
            : null;
    }

    // A week's drift belongs to the stage in which the week begins.
    private void AddByWeek(List<ushort> ancestors, ushort[] byStage)
    {
        int week = 0;
        for (int stage = 0; stage < byStage.Length; stage++)
        {
            for (int end = FilterPlan.WeeksBefore(_plan.Stages[stage].Day); week < end; week++)
            {
                ancestors.Add(byStage[stage]);
            }
        }
    }

    private double Ancestors()
    {
        IEnumerable<double> descendants = _founders.CountBy(founder => founder).Select(line => (double)line.Value);
        return Tempering.EffectiveSize([.. descendants]);
    }

    // Noise that drifts can excuse any count, and the particles then look healthy while they are far from it.
    private Finding? Lost(double[] fitted)
    {
        List<(double Count, double Expected)> last = [];
        foreach ((int first, int end, _) in _plan.Stages.TakeLast(2))
        {
            int[] rows = [.. Enumerable.Range(first, end - first)];
            double expected = rows.Sum(row => fitted[(row * Statistics.Length) + Statistics.Mean]);
            last.Add((rows.Sum(row => Fit.Observations[row].Count), expected));
        }

        bool isBehind = last.All(stage => stage.Count > (FarRatio * stage.Expected) + FewCases);
        bool isAhead = last.All(stage => stage.Expected > (FarRatio * FarRatio * stage.Count) + FewCases);
        bool isCombined = Fit.Forecast == Models.Cases.ForecastMethod.Combined;
        return last.Count > 1 && (isBehind || isAhead)
            ? Findings.FilterLost(last[^1].Count, last[^1].Expected, isCombined)
            : null;
    }

    private Finding? Collapse()
    {
        List<DateOnly> days = [];
        foreach ((Stage stage, double effective) in _plan.Stages.Zip(_filter.EffectiveParticles))
        {
            if (effective < FewestPerIsland * _plan.Islands / 2)
            {
                days.Add(Fit.Observations[stage.End - 1].Last);
            }
        }

        // A filter recovers from an odd count in the past, so only a habit of collapsing is worth a warning.
        bool isAtLastCount = days.Contains(Fit.Observations[^1].Last);
        if (isAtLastCount || days.Count > 1 + (MostCollapsedShare * _plan.Stages.Length))
        {
            return Findings.ParticlesCollapsed(days, isAtLastCount);
        }

        return Ancestors() < FewestAncestors ? Findings.FewAncestors(Ancestors()) : null;
    }

    private IEnumerable<Finding> Warnings(Finding? misfit, double[] forecast)
    {
        if (misfit is not null)
        {
            yield return misfit;
        }

        double failures = (double)_filter.Effort.Failures / _filter.Effort.Evaluations;
        if (failures > Effort.NotableFailures)
        {
            yield return Findings.ParticlesFail(failures, _filter.FailureReason);
        }

        int stopped = _filter.Forecast.Count(path => double.IsNaN(path[^1]));
        if (stopped > 0)
        {
            yield return Findings.ForecastDrawsFail(stopped, _filter.Forecast.Length, _filter.FailureReason);
        }

        IEnumerable<double> medians = Fit.Targets.Select((_, period) => Statistics.MedianAt(forecast, period));
        double cases = Fit.Observations.Sum(row => row.Count) + medians.Where(double.IsFinite).Sum();
        foreach (Finding warning in new PosteriorChecks(Fit, Posterior).Warnings(cases))
        {
            yield return warning;
        }
    }

    private Diagnostics Diagnose(PosteriorPredictiveCheck predictive, bool hasCollapsed) =>
        new()
        {
            Converged = !hasCollapsed,
            Particles = _plan.Islands * _plan.PerIsland,
            Draws = Posterior.Count,
            Stages = _plan.Stages.Length,
            Evaluations = _filter.Effort.Evaluations,
            Acceptance = double.NaN,
            RHat = double.NaN,
            EffectiveDraws = Math.Min(Posterior.Count, _filter.EffectiveParticles[^1]),
            LogEvidence = _filter.LogEvidence,
            Coverage = predictive.Coverage,
            ResidualCorrelation = predictive.ResidualCorrelation,
            Ancestors = Ancestors(),
        };
}

using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>Joins a scenario's baseline to its counts.</summary>
internal static class FitResolver
{
    private const int SamplerParticles = 2_048;
    private const int FilterParticles = 4_096;

    // Each day of each history takes the cube of this.
    private const int MostCompartmentsForRt = 100;

    // With less than this, a forecast is mostly its assumptions.
    private const int FewestCases = 10;
    private const int FewestRows = 4;
    private const int FewestDays = 21;

    // A fit takes its members a batch at a time, however many the scenario has.
    private const int Members = 16;

    /// <summary>Null if there are errors.</summary>
    public static Fit? Resolve(ScenarioFile file, Arm baseline, Lazy<FittedRows?> fitted, ProblemList problems)
    {
        FitEntry entry = file.Fit!;
        Symbol[] observed = entry.By.Count > 0
            ? ObservedCells()
            : Observed(baseline.Model, entry, labels: "", problems);
        if (file.Time.Start is not { } start)
        {
            problems.Add(entry.Place, Findings.FitWithoutStart());
            return null;
        }

        CheckPriors(baseline.Model, entry, hasChance: baseline.Stochastic is not null, problems);
        if (fitted.Value is not var (counts, rows, _) || observed.Length == 0)
        {
            return null;
        }

        Period period = counts.Period;
        int mostHorizons = Limits.FitRows / observed.Length;
        double lastDay = start.DayNumber + file.Time.Days;
        Observation[] periods = Targets.After(rows[^1].Last, period, entry.Horizons, endOfRun: lastDay);
        if (entry.Horizons > mostHorizons)
        {
            problems.Add(entry.Written[FitKeys.Horizons]!.Place, Findings.TooManyHorizonsForCells(mostHorizons));
        }

        Observation[] targets = [.. periods.Take(mostHorizons).SelectMany(ForEachCell)];
        if (DaysTo(rows[^1]) > file.Time.Days)
        {
            problems.Add(file.SizePlace, Findings.CountsPastRun(DaysTo(rows[^1])));
        }

        Model model = baseline.Model;
        Arm past = Daily(DaysTo(rows[^1]), observed);
        Arm forecast = Daily(DaysTo(targets[^1]), observed);
        if (file.IsFiltered)
        {
            // A filter also forecasts from days in the past, as far as is usual, and its weeks must be whole.
            Observation usual = Targets.Usual(rows[^1].Last, period)[^1];
            Symbol[] outputs = model.Dispersion is { } dispersion ? [.. observed, dispersion] : observed;
            Symbol[] rt = model.Compartments.Length <= MostCompartmentsForRt ? model.Of(SymbolKind.Rt) : [];
            past = past with { Outputs = [.. outputs, .. rt] };
            forecast = Daily(Math.Max(DaysTo(usual), DaysTo(targets[^1])) + DriftSizes.DaysPerStep, outputs);
        }

        if (file.IsFiltered || entry.Forecast == ForecastMethod.Combined)
        {
            CheckEnoughCounts(rows, entry, problems);
        }

        return new Fit
        {
            Arm = past,
            ForecastArm = forecast,
            Start = start,
            Counts = counts,
            Observations = rows,
            Targets = targets,
            Particles = entry.Particles ?? (file.IsFiltered ? FilterParticles : SamplerParticles),
            Locations = fitted.Value.Locations,
            Reported = entry.By.Count > 0 ? [] : LateReports.SharesOf(entry, counts, rows, problems),
            Forecast = entry.Forecast,
        };

        Symbol[] ObservedCells()
        {
            string[] locations = fitted.Value?.Locations ?? [];
            return [.. locations.SelectMany(labels => Observed(baseline.Model, entry, $"[{labels}]", problems))];
        }

        IEnumerable<Observation> ForEachCell(Observation target) => observed.Select((_, cell) => target with { Cell = cell });

        int DaysTo(Observation row) => Dates.DaysThrough(start, row.Last);

        Arm Daily(int days, Symbol[] outputs) =>
            new()
            {
                Model = model,
                Days = new TimeSettings(start, days).RowDays(),
                Outputs = outputs,
                Members = Members,
                Seed = baseline.Seed,
                Sampling = SamplingMethod.Random,
                Solver = baseline.Solver,
                Stochastic = baseline.Stochastic is { } chance ? chance with { Repeats = 1 } : null,
                Trajectories = 0,
            };
    }

    /// <summary>The one output or cell, or nothing if there is none such.</summary>
    private static Symbol[] Observed(Model model, FitEntry entry, string labels, ProblemList problems)
    {
        Symbol[] incidences = Array.FindAll(model.Of(SymbolKind.Output), output => output.Uses.HasFlag(Uses.Incidence));
        string usual = incidences is [var only] && labels.Length == 0 ? only.Name : "cases";
        string name = entry.Observes?.Text ?? usual;
        Place place = entry.Observes?.Place ?? entry.Place;
        Symbol? observed = model.Find(name + labels) is { IsRowValue: true } found ? found : null;
        if (observed is null && incidences.Any(output => Names.WithoutLabels(output.Name) == name))
        {
            problems.Add(place, Findings.ObservedHasCells(name));
        }
        else if (observed is null)
        {
            IEnumerable<Symbol> likely = incidences.Length > 0 ? incidences : model.Symbols.Where(symbol => symbol.IsRowValue);
            problems.Add(place, Findings.UnknownObserved(name, likely.Select(symbol => symbol.Name)));
        }
        else if (!observed.Uses.HasFlag(Uses.Incidence))
        {
            problems.Add(place, Findings.ObservedNotIncidence(name));
        }

        return observed is null ? [] : [observed];
    }

    private static void CheckPriors(Model model, FitEntry entry, bool hasChance, ProblemList problems)
    {
        if (model.Dispersion is { } varying && varying.Uses.HasFlag(Uses.Time))
        {
            problems.Add(varying.Place, Findings.DispersionVaries());
        }

        CheckDrifts(model, problems);
        if (problems.HasErrors)
        {
            return;
        }

        Symbol[] unknown = [.. model.Uncertain.Union(model.Drifts.Select(drift => drift.Parameter))];

        // Under chance the course of the outbreak is itself unknown.
        if ((unknown.Length == 0 && !hasChance) || model.Levels.Length > Limits.FitDistributions)
        {
            problems.Add(entry.Place, unknown.Length == 0 ? Findings.NothingToFit() : Findings.TooMuchToFit());
        }
        else if (unknown is [var only] && only == model.Dispersion && !hasChance)
        {
            problems.Add(entry.Place, Findings.OnlyDispersionFitted());
        }
    }

    private static void CheckEnoughCounts(Observation[] rows, FitEntry entry, ProblemList problems)
    {
        Observation[] sinceFirst = [.. rows.SkipWhile(row => row.Count == 0)];
        double cases = sinceFirst.Sum(row => row.Count);
        if (cases < FewestCases || sinceFirst.Length < FewestRows || sinceFirst.Sum(row => row.Days) < FewestDays)
        {
            problems.Add(entry.Place, Findings.FewCounts(sinceFirst.Length, cases));
        }
    }

    private static void CheckDrifts(Model model, ProblemList problems)
    {
        double[] medians = model.Medians();
        IEnumerable<Expr> rows =
            model.Symbols.Where(symbol => symbol.IsRowValue && symbol.IsComputed).Select(row => row.Definition);
        IEnumerable<Expr> rates = model.Flows.Select(flow => flow.Rate);
        Symbol[] read = model.Needs([.. rates, .. rows, .. model.Triggers]);
        foreach ((Symbol parameter, Symbol factor, _) in model.Drifts.Where(drift => drift.Parameter != model.Dispersion))
        {
            if (IsAlwaysZero(parameter, medians))
            {
                problems.Add(factor.Place, Findings.DriftOfZero(parameter.Name));
            }
            else if (!read.Contains(factor) && !problems.HasErrors)
            {
                problems.Add(factor.Place, Findings.DriftReachesNothing(parameter.Name));
            }
        }
    }

    private static bool IsAlwaysZero(Symbol parameter, double[] medians) =>
        medians[parameter.Slot] == 0 && !parameter.IsUncertain && !parameter.Uses.HasFlag(Uses.Time);
}

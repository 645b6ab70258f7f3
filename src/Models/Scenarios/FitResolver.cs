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

    // With less than this, a forecast is mostly its assumptions.
    private const int FewestCases = 10;
    private const int FewestRows = 4;
    private const int FewestDays = 21;

    // A fit takes its members a batch at a time, however many the scenario has.
    private const int Members = 16;

    /// <summary>Counts that are given stand in for the case file. Null if there are errors.</summary>
    public static Fit? Resolve(ScenarioFile file, Arm baseline, Counts? given, FileFinder findFile, ProblemList problems)
    {
        FitEntry entry = file.Fit!;
        Symbol? observed = Observed(baseline.Model, entry, problems);
        if (file.Time.Start is not { } start)
        {
            problems.Add(entry.Place, Findings.FitWithoutStart());
            return null;
        }

        CheckPriors(baseline.Model, entry, problems);
        if (entry.Data is not { } data)
        {
            return null;
        }

        CaseFile? cases = given is null
            ? Read(data, entry, start, findFile, problems)
            : new CaseFile(given, new Dictionary<DateOnly, Place>());
        if (cases is null)
        {
            return null;
        }

        Observation[] rows = new CoveredDays(cases, entry.Reading, data.Place, problems).From(start);
        if (rows.Length == 0 || observed is null)
        {
            return null;
        }

        Period period = cases.Counts.Period;
        Observation[] targets = Targets.After(rows[^1].Last, period, entry.Horizons, endOfRun: start.DayNumber + file.Time.Days);
        if (DaysTo(rows[^1]) > file.Time.Days)
        {
            problems.Add(file.SizePlace, Findings.CountsPastRun(DaysTo(rows[^1])));
        }

        Model model = baseline.Model;
        Arm fitted = Daily(DaysTo(rows[^1]), [observed]);
        Arm forecast = Daily(DaysTo(targets[^1]), [observed]);
        if (model.Drifts.Count > 0)
        {
            // A filter also forecasts from days in the past, as far as is usual, and its weeks must be whole.
            Observation usual = Targets.Usual(rows[^1].Last, period)[^1];
            Symbol[] outputs = model.Dispersion is { } dispersion ? [observed, dispersion] : [observed];
            fitted = fitted with { Outputs = [.. outputs, model.Of(SymbolKind.Rt)[0]] };
            forecast = Daily(Math.Max(DaysTo(usual), DaysTo(targets[^1])) + DriftSizes.DaysPerStep, outputs);
        }

        if (model.Drifts.Count > 0 || entry.Forecast == ForecastMethod.Combined)
        {
            CheckEnoughCounts(rows, entry, problems);
        }

        return new Fit
        {
            Arm = fitted,
            ForecastArm = forecast,
            Start = start,
            Counts = cases.Counts,
            Observations = rows,
            Targets = targets,
            Particles = entry.Particles ?? (entry.Drifts.Length > 0 ? FilterParticles : SamplerParticles),
            Reported = LateReports.SharesOf(entry, cases.Counts, rows, problems),
            Forecast = entry.Forecast,
        };

        int DaysTo(Observation row) => row.Last.DayNumber + 1 - start.DayNumber;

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
                Trajectories = 0,
            };
    }

    private static CaseFile? Read(ScalarNode data, FitEntry entry, DateOnly start, FileFinder findFile, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        SourceFile? source = findFile(data.Text);
        if (problems.ErrorCount > errorsBefore)
        {
            return null;
        }

        if (source is null)
        {
            problems.Add(data.Place, Findings.CaseFileMissing(data.Text));
            return null;
        }

        CaseFile? cases = CaseFile.Read(source, entry.Reading, start, former: null, problems);
        return cases is null ? null : cases with { Counts = cases.Counts.Before(entry.Reading.Until) };
    }

    private static Symbol? Observed(Model model, FitEntry entry, ProblemList problems)
    {
        Symbol[] known = [.. model.Symbols.Where(symbol => symbol.IsRowValue)];
        Symbol[] incidences = Array.FindAll(model.Of(SymbolKind.Output), output => output.Uses.HasFlag(Uses.Incidence));
        string name = entry.Observes?.Text ?? (incidences is [var only] ? only.Name : "cases");
        Place place = entry.Observes?.Place ?? entry.Place;
        Symbol? observed = known.FirstOrDefault(symbol => symbol.Name == name);
        if (observed is null)
        {
            Symbol[] likely = incidences.Length > 0 ? incidences : known;
            problems.Add(place, Findings.UnknownObserved(name, likely.Select(symbol => symbol.Name)));
        }
        else if (!observed.Uses.HasFlag(Uses.Incidence))
        {
            problems.Add(place, Findings.ObservedNotIncidence(name));
        }

        return observed;
    }

    private static void CheckPriors(Model model, FitEntry entry, ProblemList problems)
    {
        if (model.Dispersion is { } varying && varying.Uses.HasFlag(Uses.Time))
        {
            problems.Add(varying.Place, Findings.DispersionVaries());
        }

        double[] medians = model.Medians();
        foreach (Drift drift in model.Drifts.Where(drift => IsAlwaysZero(drift.Parameter, medians)))
        {
            problems.Add(drift.Factor.Place, Findings.DriftOfZero(drift.Parameter.Name));
        }

        if (problems.HasErrors)
        {
            return;
        }

        Symbol[] unknown = [.. model.Uncertain.Union(model.Drifts.Select(drift => drift.Parameter))];
        if (unknown.Length == 0 || model.Levels.Length > Limits.FitDistributions)
        {
            problems.Add(entry.Place, unknown.Length == 0 ? Findings.NothingToFit() : Findings.TooMuchToFit());
        }
        else if (unknown is [var only] && only == model.Dispersion)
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

    private static bool IsAlwaysZero(Symbol parameter, double[] medians) =>
        medians[parameter.Slot] == 0 && !parameter.IsUncertain && !parameter.Uses.HasFlag(Uses.Time);
}

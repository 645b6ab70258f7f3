using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>Joins a scenario's baseline to its counts.</summary>
internal static class FitResolver
{
    private const int LeastHorizons = 4;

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

        Observation[] targets = Targets(
            rows[^1].Last,
            cases.Counts.Period,
            entry.Horizons,
            endOfRun: start.DayNumber + file.Time.Days
        );
        if (DaysTo(rows[^1]) > file.Time.Days)
        {
            problems.Add(file.SizePlace, Findings.CountsPastRun(DaysTo(rows[^1])));
        }

        return new Fit
        {
            Arm = Daily(rows[^1]),
            ForecastArm = Daily(targets[^1]),
            Start = start,
            Counts = cases.Counts,
            Observations = rows,
            Targets = targets,
            Particles = entry.Particles,
        };

        int DaysTo(Observation row) => row.Last.DayNumber + 1 - start.DayNumber;

        Arm Daily(Observation last) =>
            new()
            {
                Model = baseline.Model,
                Days = new TimeSettings(start, DaysTo(last)).RowDays(),
                Outputs = [observed],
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
        if (model.Dispersion is { IsComputed: true } varying)
        {
            problems.Add(varying.Place, Findings.DispersionVaries());
        }

        if (model.Levels.Length is 0 or > Limits.FitDistributions && !problems.HasErrors)
        {
            problems.Add(entry.Place, model.Levels.Length == 0 ? Findings.NothingToFit() : Findings.TooMuchToFit());
        }
        else if (model.Uncertain is [var only] && only == model.Dispersion && !problems.HasErrors)
        {
            problems.Add(entry.Place, Findings.OnlyDispersionFitted());
        }
    }

    private static Observation[] Targets(DateOnly lastFitted, Period period, int? horizons, double endOfRun)
    {
        DateOnly first = lastFitted.AddDays(1);
        List<Observation> targets = [];
        for (int index = 0; index < (horizons ?? Limits.Horizons); index++)
        {
            DateOnly last = period.After(first, index + 1).AddDays(-1);
            bool isWanted = horizons is not null || last.DayNumber < endOfRun;
            bool isInReach = last.DayNumber - lastFitted.DayNumber <= Limits.FitDays;
            if (index >= LeastHorizons && !(isWanted && isInReach))
            {
                break;
            }

            targets.Add(new Observation(period.After(first, index), last, Count: 0));
        }

        return [.. targets];
    }
}

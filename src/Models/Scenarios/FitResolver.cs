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
            problems.Error(
                entry.Place,
                "a fit needs the date of day 0; add 'time: { start: … }', some weeks before the first cases"
            );
            return null;
        }

        CheckPriors(baseline.Model, entry, problems);
        if (
            entry.Data is not { } data
            || (
                given is null
                    ? Read(data, entry, start, findFile, problems)
                    : new CaseFile(given, new Dictionary<DateOnly, Place>())
            )
                is not { } cases
        )
        {
            return null;
        }

        Observation[] rows = new CoveredDays(cases, entry, data.Place, problems).From(start);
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
            problems.Warning(
                file.SizePlace,
                $"the counts go on past the run, so bands and measures end before they do; set 'time.days' to at least {DaysTo(rows[^1])}"
            );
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
            problems.Error(
                data.Place,
                $"cannot find the case file {Wording.Quote(data.Text)}; its path starts from the scenario's folder"
            );
            return null;
        }

        return CaseFile.Read(source, entry, start, earlier: null, problems) is { } cases
            ? cases with
            {
                Counts = cases.Counts.Before(entry.Until),
            }
            : null;
    }

    private static Symbol? Observed(Model model, FitEntry entry, ProblemList problems)
    {
        Symbol[] known = [.. model.Symbols.Where(symbol => symbol.Kind is >= SymbolKind.Compartment and <= SymbolKind.Output)];
        Symbol[] incidences = [.. known.Where(symbol => symbol.Kind == SymbolKind.Output && symbol.Uses.HasFlag(Uses.Incidence))];
        string name = entry.Observes?.Text ?? (incidences is [var only] ? only.Name : "cases");
        Place place = entry.Observes?.Place ?? entry.Place;
        Symbol? observed = known.FirstOrDefault(symbol => symbol.Name == name);
        if (observed is null)
        {
            string mend = Wording.Suggest(name, (incidences.Length > 0 ? incidences : known).Select(symbol => symbol.Name));
            problems.Error(place, $"the model has no output {Wording.Quote(name)} for the fit's 'observes'; {mend}");
        }
        else if (!observed.Uses.HasFlag(Uses.Incidence))
        {
            problems.Warning(
                place,
                $"{Wording.Quote(name)} is not an incidence, yet a fit adds it up day by day as new cases; observe an "
                    + $"output such as 'incidence(flow)'"
            );
        }

        return observed;
    }

    private static void CheckPriors(Model model, FitEntry entry, ProblemList problems)
    {
        if (model.Dispersion is { IsComputed: true } varying)
        {
            problems.Error(varying.Place, "the dispersion is one number, so it cannot depend on t");
        }

        if (model.Levels.Length is 0 or > Limits.FitDistributions && !problems.HasErrors)
        {
            problems.Error(
                entry.Place,
                model.Levels.Length == 0
                    ? "there is nothing to fit; give a parameter a prior, such as 'loguniform(0.05, 20)'"
                    : $"a fit takes at most {Limits.FitDistributions} distributions; give the others fixed values"
            );
        }
        else if (model.Uncertain is [var only] && only == model.Dispersion && !problems.HasErrors)
        {
            problems.Warning(
                entry.Place,
                "only the dispersion is fitted; give the model's parameters priors, such as 'loguniform(0.05, 20)'"
            );
        }
    }

    private static Observation[] Targets(DateOnly lastFitted, Period period, int? horizons, double endOfRun) =>
        [
            .. Enumerable
                .Range(0, horizons ?? Limits.Horizons)
                .Select(index => new Observation(
                    period.After(lastFitted.AddDays(1), index),
                    period.After(lastFitted.AddDays(1), index + 1).AddDays(-1),
                    Count: 0
                ))
                .TakeWhile(
                    (target, index) =>
                        index < LeastHorizons
                        || (
                            (horizons is not null || target.Last.DayNumber < endOfRun)
                            && target.Last.DayNumber - lastFitted.DayNumber <= Limits.FitDays
                        )
                ),
        ];
}

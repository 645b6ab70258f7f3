using System.Globalization;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Scenarios;

/// <summary>What a user says about a forecast. The keys are any of <c>fit</c>, as YAML, and the rest take their place.</summary>
internal sealed record ForecastOptions(double Population, string Keys)
{
    public int? Horizons { get; init; }

    public string? Until { get; init; }

    public int? Incomplete { get; init; }

    /// <summary>The report's heading. Without it, that is the rows that were chosen, or the file's name.</summary>
    public string? Title { get; init; }

    /// <summary>If so, the scenario must know nothing of the later counts.</summary>
    public bool IsBacktest { get; init; }
}

/// <summary>Makes the scenario that forecasts a case file, once the file and the options have been checked.</summary>
internal static class ForecastScenario
{
    private const double LeastPopulation = 10;
    private const double MostPopulation = 1e10;

    // No one is born in the model, and older counts say little about next month's.
    private const int MostDaysFitted = 3 * 365;

    // Most infections are never reported, so cases hardly reach this share of a population.
    private const double MostLikelyShare = 0.3;

    private static readonly Place PopulationPlace = new("", 1, 1, "population");

    /// <summary>The scenario names the counts by <paramref name="path"/>. Null if there are errors.</summary>
    public static ScenarioSource? For(SourceFile counts, string path, string name, ForecastOptions options, ProblemList problems)
    {
        // What is no error will be found again when the scenario is read.
        var found = new ProblemList();
        MapNode keys = KeysOf(options, found);
        var entry = new FitEntry(keys, FitKeys.All.Open(keys, found), found);
        CountsPreview? read = Read(counts, entry, found);
        Observation[] rows = read is null ? [] : Fitted(read.Rows);
        double cases = rows.Sum(row => row.Count);
        Check(options.Population, cases, entry, found);
        if (read is null || found.HasErrors)
        {
            problems.AddAll(found.InFileOrder());
            return null;
        }

        if (cases > MostLikelyShare * options.Population)
        {
            problems.Add(PopulationPlace, Findings.CountsNearPopulation(cases / options.Population));
        }

        string title = Path.GetFileNameWithoutExtension(counts.Name);
        string text = ForecastText.BeforeFit(title, options, rows, read.Period, entry);
        text += ForecastText.Fit(path, keys, entry, read.Period);
        var extract = new SourceFile(counts.Name, (counts as UserFile)?.Condensed() ?? counts.Text);
        Dictionary<string, SourceFile> files = new() { [path] = extract };
        return new ScenarioSource(new SourceFile(name, text), files, new Adjustments());
    }

    private static MapNode KeysOf(ForecastOptions options, ProblemList problems)
    {
        Node? written = TypedKeys.Read(options.Keys, problems);
        if (written is not (null or MapNode))
        {
            problems.Add(written.Place, Findings.NotKeys("--fit", "where", isList: written is ListNode));
        }

        List<Entry> entries = [.. (written as MapNode)?.Entries ?? []];
        Replace(FitKeys.Horizons, options.Horizons?.ToString(CultureInfo.InvariantCulture));
        Replace(FitKeys.Until, options.Until);
        Replace(FitKeys.Incomplete, options.Incomplete?.ToString(CultureInfo.InvariantCulture));
        return new MapNode(Place.StartOf("--fit"), entries);

        void Replace(Key key, string? value)
        {
            var place = new Place("", 1, 1, key.Name);
            if (value is not null)
            {
                entries.RemoveAll(entry => entry.Name == key.Name);
                entries.Add(new Entry(new ScalarNode(place, key.Name), new ScalarNode(place, value)));
            }
        }
    }

    private static CountsPreview? Read(SourceFile file, FitEntry entry, ProblemList problems)
    {
        CaseOptions reading = entry.Reading with { Table = entry.Reading.Table with { KeysPlace = KeysPlace.Check } };
        var read = CountsPreview.Of(file, reading, problems);
        if (read is { HasDayNumbers: true })
        {
            problems.Add(Place.StartOf(file.Name), Findings.ForecastWithoutDates());
        }

        return read;
    }

    private static void Check(double population, double cases, FitEntry entry, ProblemList problems)
    {
        if (population is not (>= LeastPopulation and <= MostPopulation))
        {
            problems.Add(PopulationPlace, Findings.BadPopulation(LeastPopulation, MostPopulation));
        }
        else if (cases > population)
        {
            problems.Add(PopulationPlace, Findings.CountsExceedPopulation(cases, population));
        }

        if (entry.Data is { } data)
        {
            problems.Add(data.Place, Findings.DataAmongKeys());
        }
    }

    // The model's first state is worked out from its first count, so that must not be 0 if it can be helped.
    private static Observation[] Fitted(Observation[] rows)
    {
        int lastLeftOut = rows[^1].Last.DayNumber - MostDaysFitted;
        Observation[] recent = [.. rows.SkipWhile(row => row.Last.DayNumber <= lastLeftOut)];
        return recent.Any(row => row.Count > 0)
            ? [.. recent.SkipWhile(row => row.Count == 0)]
            : recent;
    }
}

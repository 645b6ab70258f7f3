using System.Text.Json.Nodes;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Scenarios;

/// <summary>
/// How a track reads its next file: by its scenario's keys, then those of its earlier updates, then the update's own. A client
/// needs no more than this to choose the rows of a large file before it sends them. The keys are JSON.
/// </summary>
internal sealed record TrackReading(string FitsKeys, string RememberedKeys, FormerCounts Former, DateOnly Start)
{
    private const string RememberedName = "the track's keys";

    // These describe one file alone. The order of dates, and whether falls are skipped, are remembered with the counts.
    private static readonly Key[] Unremembered = [FitKeys.Incomplete, FitKeys.Falls, TableKeys.DateFormat];

    // A file that lacks what these name may still be read without them. Without any other, its counts could be wrong.
    private static readonly Key[] Dispensable = [FitKeys.Columns, TableKeys.Sheet];

    /// <summary>It needs only the scenario's keys, so it serves a track whose model or tables a later release refuses.</summary>
    public static TrackReading Of(ScenarioSource track)
    {
        ScenarioFile scenario = ScenarioFile.Read(track.Scenario, new ProblemList())!;
        Adjustments kept = track.Adjustments;
        string keys = KeysOf(scenario.Fit!).ToJsonString();
        DateOnly start = scenario.Time.Start!.Value;
        return new TrackReading(keys, kept.FileKeys ?? "{}", kept.Counts!.AsFormer(), start);
    }

    /// <summary>The keys of a fit that are not as the track's scenario has them.</summary>
    public string[] ChangedIn(FitEntry fit)
    {
        (JsonNode before, JsonNode after) = (JsonNode.Parse(FitsKeys)!, KeysOf(fit));
        IEnumerable<string> names = FitKeys.Counting.Keys.Select(key => key.Name);
        return [.. names.Where(name => !JsonNode.DeepEquals(before[name], after[name]))];
    }

    /// <summary>Under a changed scenario, whose changed keys take the place of remembered ones.</summary>
    public TrackReading Under(ScenarioFile? changed)
    {
        if (changed?.Fit is not { } fit)
        {
            return this;
        }

        JsonObject remembered = JsonNode.Parse(RememberedKeys)!.AsObject();
        Array.ForEach(ChangedIn(fit), name => remembered.Remove(name));
        string keys = KeysOf(fit).ToJsonString();
        return new TrackReading(keys, remembered.ToJsonString(), Former, changed.Time.Start ?? Start);
    }

    /// <summary>The file as it is to be sent. Its faults go with it, and are reported when the update is made.</summary>
    public SourceFile Condense(UserFile file, string keys)
    {
        Read(file, keys, new ProblemList());
        return new SourceFile(file.Name, file.Condensed() ?? "");
    }

    /// <summary>The keys are YAML, or empty. Null if there are errors.</summary>
    public (CaseFile File, CaseOptions Options, string KeysToRemember)? Read(SourceFile file, string keys, ProblemList problems)
    {
        Fields own = FitKeys.Reading.Open(TypedKeys.Read(keys, problems), problems);
        JsonObject remembered = JsonNode.Parse(RememberedKeys)!.AsObject();
        if (problems.HasErrors)
        {
            return null;
        }

        var found = new ProblemList();
        (CaseFile? cases, CaseOptions options) = Read(file, remembered, own, found);
        var lean = (JsonObject)remembered.DeepClone();
        Array.ForEach(Dispensable, key => lean.Remove(key.Name));
        if (cases is null && lean.Count < remembered.Count)
        {
            var retried = new ProblemList();
            bool serves = Read(file, lean, own, retried).Cases is not null;
            found = new ProblemList();
            (cases, options) = Read(file, serves ? lean : remembered, own, found);
        }

        problems.AddAll(found.InFileOrder());
        return cases is null ? null : (cases, options, WithKeys(remembered, own));
    }

    // 'until' chose the rows of the first version alone.
    private static JsonObject KeysOf(FitEntry fit)
    {
        IEnumerable<Key> keys = FitKeys.Counting.Keys.Where(key => key != FitKeys.Until);
        return JsonDocuments.Map(keys.Select(key => (key.Name, JsonDocuments.From(fit.Written[key]))));
    }

    // A key that only switches one off, as for a correction that is typed by hand, is for that file alone.
    private static string WithKeys(JsonObject remembered, Fields own)
    {
        foreach (Key key in FitKeys.Reading.Keys.Except(Unremembered).Where(own.Has))
        {
            bool isEmptyMap = own[key] is MapNode { Entries: [] };
            bool isFalse = key is FlagKey flag && flag.Read(own) == false;
            if (!isEmptyMap && !isFalse)
            {
                remembered[key.Name] = JsonDocuments.From(own[key]);
            }
        }

        return remembered.ToJsonString();
    }

    private static Fields Open(SectionKey section, string json, ProblemList problems)
    {
        // As readable text, since the reader of YAML does not take JSON's escapes for every letter.
        var text = new SourceFile(RememberedName, JsonNode.Parse(json)!.ToText());
        return section.Open(YamlReader.Read(text, problems), problems);
    }

    private (CaseFile? Cases, CaseOptions Options) Read(SourceFile file, JsonObject remembered, Fields own, ProblemList problems)
    {
        CaseOptions options = CaseOptions
            .Read(Open(FitKeys.Counting, FitsKeys, problems), KeysPlace.Update, problems)
            .With(Open(FitKeys.Reading, remembered.ToJsonString(), problems), problems)
            .With(own, problems);
        return (problems.HasErrors ? null : CaseFile.Read(file, options, Start, Former, problems), options);
    }
}

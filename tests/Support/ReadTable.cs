using System.Text;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Tables;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Tests.Support;

/// <summary>
/// A scenario whose table t.csv is read from its bytes, as the command does. It is then read again from what would be sent to a
/// server, which must give the same.
/// </summary>
internal sealed class ReadTable
{
    public ReadTable(string scenario, byte[] table)
    {
        var file = UserFile.Of("t.csv", table);
        (Scenario, Problems) = Resolve(scenario, file);
        Sent = file.Condensed() ?? "";

        (Scenario again, IReadOnlyList<Problem> problems) = Resolve(scenario, new SourceFile("t.csv", Sent));
        Assert.Equal(Errors, string.Join('\n', problems.Where(problem => problem.Severity == Severity.Error)));
        Assert.Equal(Scenario?.Fit?.Key(""), again?.Fit?.Key(""));
        Assert.Equal(KeyOf(Scenario), KeyOf(again));
    }

    public Scenario Scenario { get; }

    public IReadOnlyList<Problem> Problems { get; }

    public string Sent { get; }

    public string Errors => Of(Severity.Error);

    public string Warnings => Of(Severity.Warning);

    public IReadOnlyList<Observation> Rows => Resolved.Fit.Observations;

    /// <summary>Each row's first date, last day of the month, and count.</summary>
    public string Brief => string.Join(' ', Rows.Select(row => $"{row.First:yyyy-MM-dd}..{row.Last:dd}={row.Count}"));

    /// <summary>The parameter 'idle' on each row.</summary>
    public double[] Series => new Solved(Resolved.Baseline).Series("idle");

    private Scenario Resolved => Scenario ?? throw new InvalidOperationException(Errors);

    public static ReadTable Counts(string table, string keys = "", string start = "2015-11-01") =>
        Counts(Encoding.UTF8.GetBytes(table), keys, start);

    public static ReadTable Counts(byte[] table, string keys = "", string start = "2015-11-01") =>
        new(
            $"parameters: {{ rate: uniform(0, 9) }}\ntime: {{ start: {start}, days: 900 }}\nfit: {{ data: t.csv, {keys} }}", table
        );

    /// <summary>Without keys, the series names the file itself.</summary>
    public static ReadTable Values(byte[] table, string column, string keys, string time)
    {
        string entry = keys is null ? "" : $"tables: {{ own: {{ file: t.csv, {keys} }} }}\n";
        string series = $"series({(keys is null ? "t.csv" : "own")}{(column.Length > 0 ? $", {column}" : "")})";
        return new ReadTable($"{entry}parameters: {{ idle: \"{series}\" }}\noutputs: [idle]\ntime: {{ {time} }}", table);
    }

    private static string KeyOf(Scenario scenario) => scenario is null ? null : ArmKey.Of(scenario.Baseline, "");

    private static (Scenario, IReadOnlyList<Problem>) Resolve(string scenario, SourceFile table)
    {
        var problems = new ProblemList();
        Dictionary<string, SourceFile> files = new() { ["m.yaml"] = new("m.yaml", Fitted.Steady), ["t.csv"] = table };
        var source = new ScenarioSource(new SourceFile("s.yaml", $"{scenario}\nmodel: m.yaml"), files, new Adjustments());
        return (source.Resolve(problems), problems.InFileOrder());
    }

    private string Of(Severity severity) => string.Join('\n', Problems.Where(problem => problem.Severity == severity));
}

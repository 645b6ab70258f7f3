using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Tables;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Models.Fitting;

internal enum Likelihood
{
    NegativeBinomial,
    Poisson,
}

internal enum DatedBy
{
    Start,
    End,
}

/// <summary>The keys that say how one case file is read. Null is for a key that is not given.</summary>
internal sealed record CaseOptions(TableOptions Table, DatedBy? DatedBy, bool SumsRepeats, int Incomplete)
{
    public static readonly string[] Keys = ["columns", "sheet", "date_format", "weeks", "dated_by", "repeats", "incomplete"];

    public static CaseOptions Usual { get; } =
        new(new TableOptions { HoldsCounts = true }, DatedBy: null, SumsRepeats: false, Incomplete: 0);

    /// <summary>These options, with the keys that are given in place of their own.</summary>
    public CaseOptions With(Fields fields, ProblemList problems)
    {
        Fields columns = fields.Section("columns", "date", "count");
        ScalarNode? format = fields.Scalar("date_format");
        if (format is not null && DateSpelling.OrderOf(format.Text) is null)
        {
            problems.Error(
                format.Place,
                $"{Wording.Quote(format.Text)} gives no order of day, month and year; write dd/mm/yyyy, mm/dd/yyyy or yyyy-mm-dd"
            );
        }

        return new CaseOptions(
            Table with
            {
                Sheet = fields.Scalar("sheet") ?? Table.Sheet,
                Time = columns.Scalar("date") ?? Table.Time,
                Value = columns.Scalar("count") ?? Table.Value,
                Order = format is null ? Table.Order : DateSpelling.OrderOf(format.Text),
                Weeks = fields.Choice<WeekSystem>("weeks") ?? Table.Weeks,
            },
            fields.Choice<DatedBy>("dated_by") ?? DatedBy,
            fields.Choice<Repeats>("repeats") is { } repeats ? repeats == Repeats.Sum : SumsRepeats,
            (int?)fields.Whole("incomplete", 0, Limits.FitRows) ?? Incomplete
        );
    }

    private enum Repeats
    {
        Error,
        Sum,
    }
}

/// <summary>A scenario's <c>fit</c> as its file states it.</summary>
internal sealed record FitEntry
{
    private const string UsualDispersion = "loguniform(0.5, 200)";
    private const int UsualParticles = 2_048;

    public required Place Place { get; init; }

    public required ScalarNode? Data { get; init; }

    public required ScalarNode? Observes { get; init; }

    /// <summary>Null for Poisson counts.</summary>
    public required Formula? Dispersion { get; init; }

    public required CaseOptions Reading { get; init; }

    public required DateOnly? Until { get; init; }

    public required Period? Period { get; init; }

    public required bool? IsCumulative { get; init; }

    public required bool MissingIsZero { get; init; }

    public required bool SkipsFalls { get; init; }

    public required string? Location { get; init; }

    public required int? Horizons { get; init; }

    public required int Particles { get; init; }

    public static FitEntry Read(Node node, ProblemList problems)
    {
        var fields = new Fields(
            node,
            problems,
            [
                "data",
                "observes",
                "likelihood",
                "dispersion",
                "until",
                "period",
                "missing",
                "cumulative",
                "falls",
                "location",
                "horizons",
                "particles",
                .. CaseOptions.Keys,
            ]
        );
        bool isPoisson = fields.Choice<Likelihood>("likelihood") == Likelihood.Poisson;
        if (isPoisson && fields["dispersion"] is { } idle)
        {
            problems.Warning(
                idle.Place,
                "Poisson counts have no dispersion, so this is not used; remove it, or use 'negative-binomial'"
            );
        }

        if (fields["data"] is null && node is MapNode or ScalarNode { Text: "" })
        {
            problems.Error(node.Place, "the fit names no counts; add a line such as 'data: cases.csv'");
        }

        return new FitEntry
        {
            Place = node.Place,
            Data = fields.Scalar("data"),
            Observes = fields.Scalar("observes"),
            Dispersion = isPoisson
                ? null
                : fields.Formula("dispersion")
                    ?? fields.FormulaOf(new ScalarNode(node.Place, UsualDispersion, IsVerbatim: false)),
            Reading = CaseOptions.Usual.With(fields, problems),
            Until = fields.Date("until"),
            Period =
                fields["period"] is ScalarNode { Text: "month" } ? Fitting.Period.Month
                : fields.Whole("period", 1, 366) is { } days ? new Period((int)days)
                : null,
            IsCumulative = fields["cumulative"] is null ? null : fields.Flag("cumulative"),
            MissingIsZero = fields.Choice<Missing>("missing") == Missing.Zero,
            SkipsFalls = fields.Choice<Falls>("falls") == Falls.Skip,
            Location = fields.Text("location"),
            Horizons = (int?)fields.Whole("horizons", 1, Limits.Horizons),
            Particles = (int?)fields.Whole("particles", 256, Limits.Particles) ?? UsualParticles,
        };
    }

    private enum Missing
    {
        Skip,
        Zero,
    }

    private enum Falls
    {
        Error,
        Skip,
    }
}

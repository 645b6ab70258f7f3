using PartKind = ZikaCluster.Api.V1.ResultPart.PartOneofCase;

namespace ZikaCluster.Reports.Files;

/// <summary>A CSV file whose rows are those of one kind of <see cref="ResultPart"/>, so it can be written as they come.</summary>
internal sealed record ResultTable(
    string Name,
    PartKind Kind,
    Func<Overview, string[]> Columns,
    Action<CsvTable, Overview, ResultPart> WriteRows
)
{
    public static IReadOnlyList<ResultTable> All { get; } =
    [
        new("series.csv", PartKind.Series, SeriesColumns, WriteSeries) { IsCertain = _ => true },
        new("bands.csv", PartKind.Bands, BandColumns, WriteBands) { IsCertain = job => job.Members > 1 },
        new("measures.csv", PartKind.Measures, MeasureColumns, WriteMeasures) { IsCertain = _ => true },
        new("chance.csv", PartKind.Chance, _ => ["arm", "measure", "mean", "se", "chance_share"], WriteChance),
        new("parameters.csv", PartKind.Parameters, ParameterColumns, WriteParameters),
        new("effects.csv", PartKind.Effects, EffectColumns, WriteEffects) { IsCertain = job => job.Arms.Count > 1 },
        new("sensitivity.csv", PartKind.Sensitivity, SensitivityColumns, WriteSensitivity),
        new("plans.csv", PartKind.Plans, PlanFiles.PlanColumns, PlanFiles.WritePlans),
        new(
            "learning.csv",
            PartKind.Learning,
            _ => PlanFiles.LearningColumns,
            (table, _, part) => PlanFiles.WriteLearning(table, part)
        ),
        new("forecast.csv", PartKind.Fit, _ => FitFiles.ForecastColumns, FitFiles.WriteForecast),
        new("fitted.csv", PartKind.Fit, FitFiles.FittedColumns, (table, _, part) => FitFiles.WriteFitted(table, part)),
    ];

    /// <summary>Whether a job has the file even if no rows come.</summary>
    public Func<Overview, bool> IsCertain { get; private init; } = _ => false;

    private static string[] SeriesColumns(Overview overview) => ["arm", "member", "day", "date", .. overview.Outputs];

    private static void WriteSeries(CsvTable table, Overview overview, ResultPart part)
    {
        foreach (SeriesRow row in part.Series.Rows)
        {
            table.Text(row.Arm).Number(row.Member).Number(row.Day).Text(row.Date);
            table.Numbers(row.Values).End();
        }
    }

    private static string[] BandColumns(Overview overview) =>
        ["arm", "day", "date", "output", .. CsvTable.StatisticsColumns(overview)];

    private static void WriteBands(CsvTable table, Overview overview, ResultPart part)
    {
        foreach (BandRow row in part.Bands.Rows)
        {
            table.Text(row.Arm).Number(row.Day).Texts(row.Date, row.Output);
            table.Statistics(row.Statistics).End();
        }
    }

    private static string[] MeasureColumns(Overview overview) => ["arm", "measure", .. CsvTable.StatisticsColumns(overview)];

    private static void WriteMeasures(CsvTable table, Overview overview, ResultPart part)
    {
        foreach (StatisticsRow row in part.Measures.Rows)
        {
            table.Texts(row.Arm, row.Name).Statistics(row.Statistics).End();
        }
    }

    private static void WriteChance(CsvTable table, Overview overview, ResultPart part)
    {
        foreach (ChanceRow row in part.Chance.Rows)
        {
            table.Texts(row.Arm, row.Measure).Numbers([row.Mean, row.Se, row.ChanceShare]).End();
        }
    }

    private static string[] ParameterColumns(Overview overview) => ["parameter", .. CsvTable.StatisticsColumns(overview)];

    private static void WriteParameters(CsvTable table, Overview overview, ResultPart part)
    {
        foreach (StatisticsRow row in part.Parameters.Rows)
        {
            table.Text(row.Name).Statistics(row.Statistics).End();
        }
    }

    private static string[] EffectColumns(Overview overview) =>
        ["arm", "measure", "effect", .. CsvTable.StatisticsColumns(overview), "p_lower"];

    private static void WriteEffects(CsvTable table, Overview overview, ResultPart part)
    {
        foreach (EffectRow row in part.Effects.Rows)
        {
            table.Texts(row.Arm, row.Measure, row.Effect);
            table.Statistics(row.Statistics).Number(row.PLower).End();
        }
    }

    private static string[] SensitivityColumns(Overview overview) =>
        ["arm", "measure", "parameter", "index", "value", "low", "high"];

    private static void WriteSensitivity(CsvTable table, Overview overview, ResultPart part)
    {
        foreach (SensitivityRow row in part.Sensitivity.Rows)
        {
            table.Texts(row.Arm, row.Measure, row.Parameter, row.Index);
            table.Numbers([row.Value, row.Low, row.High]).End();
        }
    }
}

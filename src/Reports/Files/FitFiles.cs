using System.Text.Json.Nodes;

namespace ZikaCluster.Reports.Files;

/// <summary>The files of a fit, and of a track's or a backtest's scores.</summary>
internal static class FitFiles
{
    public static string[] ForecastColumns =>
        ["reference_date", "target", "horizon", "target_end_date", "location", "output_type", "output_type_id", "value"];

    public static void WriteForecast(CsvTable table, Overview overview, ResultPart part)
    {
        FitResults fit = part.Fit;
        int cells = Math.Max(1, overview.Locations.Count);
        foreach ((int index, CountRow row) in fit.Forecast.Index())
        {
            foreach ((double level, double value) in overview.Levels.Zip(row.Predicted.Quantiles))
            {
                WriteRow(index, "quantile", level, value);
            }
        }

        foreach ((int index, CountRow row) in fit.Forecast.Index())
        {
            foreach ((int sample, double value) in row.Samples.Index())
            {
                WriteRow(index, "sample", sample + 1, value);
            }
        }

        void WriteRow(int index, string type, double id, double value)
        {
            table.Texts(fit.Fitted[^1].LastDate, fit.Observes).Number((index / cells) + 1);
            CountRow row = fit.Forecast[index];
            table.Texts(row.LastDate, row.Location.Length > 0 ? row.Location : fit.Location, type);
            table.Number(id).Number(value).End();
        }
    }

    public static string[] FittedColumns(Overview overview)
    {
        string[] location = overview.Locations.Count > 0 ? ["location"] : [];
        return [.. location, "first_date", "last_date", "count", .. CsvTable.StatisticsColumns(overview)];
    }

    public static void WriteFitted(CsvTable table, ResultPart part)
    {
        foreach (CountRow row in part.Fit.Fitted)
        {
            string[] location = row.Location.Length > 0 ? [row.Location] : [];
            table.Texts(location).Texts(row.FirstDate, row.LastDate);
            table.Number(row.Count).Statistics(row.Predicted).End();
        }
    }

    public static void Write(ResultFolder folder, Scores scores)
    {
        using var table = new CsvTable(
            folder.Create(ResultFiles.Scores),
            [
                "version",
                "reference_date",
                "horizon",
                "target_end_date",
                "observed",
                "median",
                "wis",
                "within_50",
                "within_95",
                "no_change_wis",
                "no_change_within_50",
                "no_change_within_95",
            ]
        );
        foreach (Scores.Types.Row row in scores.Rows)
        {
            table
                .Number(row.Version)
                .Text(row.ReferenceDate)
                .Number(row.Horizon)
                .Text(row.TargetEndDate)
                .Numbers([row.Observed, row.Median]);
            table
                .Numbers([
                    row.Wis,
                    row.Within50 ? 1 : 0,
                    row.Within95 ? 1 : 0,
                    row.NoChangeWis,
                    row.NoChangeWithin50 ? 1 : 0,
                    row.NoChangeWithin95 ? 1 : 0,
                ])
                .End();
        }
    }

    /// <summary>Its part of run.json.</summary>
    public static JsonObject Record(RunResults results, FitResults fit)
    {
        FitDiagnostics found = fit.Diagnostics;
        var record = new JsonObject
        {
            ["observes"] = fit.Observes,
            ["rows"] = fit.Fitted.Count,
            ["total"] = fit.Fitted.Sum(row => row.Count),
            ["first"] = fit.Fitted[0].FirstDate,
            ["last"] = fit.Fitted[^1].LastDate,
            ["r0"] = fit.R0 is null ? null : JsonFiles.Number(results.Quantile(fit.R0, 0.5)),
            ["converged"] = found.Converged,
            ["r_hat"] = JsonFiles.Number(found.RHat),
            ["effective_draws"] = JsonFiles.Number(Math.Round(found.EffectiveDraws)),
            ["draws"] = found.Draws,
            ["particles"] = found.Particles,
            ["stages"] = found.Stages,
            ["evaluations"] = found.Evaluations,
            ["acceptance"] = JsonFiles.Number(found.Acceptance),
            ["log_evidence"] = JsonFiles.Number(found.LogEvidence),
            ["coverage"] = JsonFiles.Number(found.Coverage),
            ["residual_correlation"] = JsonFiles.Number(found.ResidualCorrelation),
            ["silos"] = JsonFiles.Numbers(found.Silos.Select(silo => (silo.Key, (double)silo.Value))),
        };
        if (fit.Reported.Count > 0)
        {
            record["reported"] = JsonFiles.List(fit.Reported.Select(JsonFiles.Number));
        }

        if (fit.Filtered)
        {
            record["ancestors"] = JsonFiles.Number(found.Ancestors);
            record["rt"] = fit.Rt is null ? null : JsonFiles.Number(results.Median(fit.Rt));
            record["chance_of_growth"] = fit.Rt is null ? null : fit.ChanceOfGrowth;
            record["record"] = JsonFiles.List(fit.Record.Select(Describe));
        }

        return record;
    }

    private static JsonObject Describe(Skill skill) =>
        new()
        {
            ["ahead"] = skill.Ahead,
            ["forecasts"] = skill.Forecasts,
            ["wis"] = skill.Wis,
            ["no_change_wis"] = skill.NoChangeWis,
            ["within_50"] = skill.Coverage50,
            ["within_95"] = skill.Coverage95,
        };
}

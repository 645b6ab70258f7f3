using System.Text;
using Grpc.Core;
using ZikaCluster.Reports.Pages;

namespace ZikaCluster.Reports.Files;

/// <summary>Writes a succeeded job's result files, from the public API alone.</summary>
internal static class ResultFiles
{
    private const int ListedMembers = 100_000;
    private static readonly string[] Optional =
    [
        "bands.csv",
        "parameters.csv",
        "effects.csv",
        "sensitivity.csv",
        "forecast.csv",
        "fitted.csv",
        "scores.csv",
    ];

    public static async Task<RunResults> Write(
        JobService.JobServiceClient jobs,
        Job job,
        string path,
        CancellationToken cancellation,
        TrackHistory? history = null
    )
    {
        using var folder = new ResultFolder(path);
        using AsyncServerStreamingCall<ResultPart> call = jobs.StreamResults(
            new StreamResultsRequest { Id = job.Id },
            cancellationToken: cancellation
        );
        await call.ResponseStream.MoveNext(cancellation);
        var results = new RunResults(job, call.ResponseStream.Current.Overview) { History = history };
        Stream membersFile = folder.Create("members.csv");
        Task members = Task.Run(() => WriteMembers(jobs, results, membersFile, cancellation), cancellation);
        await Task.WhenAll(members, WriteRest());
        folder.Commit(Optional);
        return results;

        async Task WriteRest()
        {
            await WriteCurves(call.ResponseStream, results, folder, cancellation);
            WriteMeasures(results, folder);
            WriteParameters(results, folder);
            WriteEffects(results, folder);
            WriteSensitivity(results, folder);
            if (results.Fit is { } fit)
            {
                FitFiles.Write(folder, results.Overview, fit);
            }

            if (history is not null)
            {
                FitFiles.Write(folder, history.Scores);
            }

            RunRecord.Write(folder.Create("run.json"), results);
            folder.Create("report.html").Write(Encoding.UTF8.GetBytes(RunReport.Of(results)));
        }
    }

    // Curves may be too long to keep, so they are written as they come. The other parts are gathered in the results.
    private static async Task WriteCurves(
        IAsyncStreamReader<ResultPart> parts,
        RunResults results,
        ResultFolder folder,
        CancellationToken cancellation
    )
    {
        string[] statistics = [.. CsvTable.StatisticsColumns(results.Overview)];
        using var series = new CsvTable(
            folder.Create("series.csv"),
            ["arm", "member", "day", "date", .. results.Overview.Outputs]
        );
        using CsvTable? bands = results.IsEnsemble
            ? new(folder.Create("bands.csv"), ["arm", "day", "date", "output", .. statistics])
            : null;
        await foreach (ResultPart part in parts.ReadAllAsync(cancellation))
        {
            results.Add(part);
            foreach (SeriesRow row in part.Series?.Rows ?? [])
            {
                series.Text(row.Arm).Number(row.Member).Number(row.Day).Text(row.Date);
                series.Numbers(row.Values).End();
            }

            foreach (BandRow row in part.Bands?.Rows ?? [])
            {
                bands?.Text(row.Arm).Number(row.Day).Texts(row.Date, row.Output);
                bands?.Statistics(row.Statistics).End();
            }
        }
    }

    private static void WriteMeasures(RunResults results, ResultFolder folder)
    {
        string[] columns = ["arm", "measure", .. CsvTable.StatisticsColumns(results.Overview)];
        using var table = new CsvTable(folder.Create("measures.csv"), columns);
        foreach (StatisticsRow row in results.Measures)
        {
            table.Texts(row.Arm, row.Name).Statistics(row.Statistics).End();
        }
    }

    private static void WriteParameters(RunResults results, ResultFolder folder)
    {
        if (results.Parameters.Count == 0)
        {
            return;
        }

        string[] columns = ["parameter", .. CsvTable.StatisticsColumns(results.Overview)];
        using var table = new CsvTable(folder.Create("parameters.csv"), columns);
        foreach (StatisticsRow row in results.Parameters)
        {
            table.Text(row.Name).Statistics(row.Statistics).End();
        }
    }

    private static void WriteEffects(RunResults results, ResultFolder folder)
    {
        if (results.Overview.Arms.Count <= 1)
        {
            return;
        }

        string[] columns = ["arm", "measure", "effect", .. CsvTable.StatisticsColumns(results.Overview), "p_lower"];
        using var table = new CsvTable(folder.Create("effects.csv"), columns);
        foreach (EffectRow row in results.Effects)
        {
            table.Texts(row.Arm, row.Measure, row.Effect);
            table.Statistics(row.Statistics).Number(row.PLower).End();
        }
    }

    private static void WriteSensitivity(RunResults results, ResultFolder folder)
    {
        if (results.Sensitivity.Count == 0)
        {
            return;
        }

        string[] columns = ["arm", "measure", "parameter", "index", "value", "low", "high"];
        using var table = new CsvTable(folder.Create("sensitivity.csv"), columns);
        foreach (SensitivityRow row in results.Sensitivity)
        {
            table.Texts(row.Arm, row.Measure, row.Parameter, row.Index);
            table.Numbers([row.Value, row.Low, row.High]).End();
        }
    }

    private static async Task WriteMembers(
        JobService.JobServiceClient jobs,
        RunResults results,
        Stream file,
        CancellationToken cancellation
    )
    {
        Overview overview = results.Overview;
        using var members = new CsvTable(
            file,
            ["arm", "member", .. overview.Parameters, .. results.MeasureNames]
        );
        using AsyncServerStreamingCall<MemberRows> call = jobs.StreamMembers(
            new StreamMembersRequest { Id = results.Job.Id, Count = ListedMembers },
            cancellationToken: cancellation
        );
        await foreach (MemberRows part in call.ResponseStream.ReadAllAsync(cancellation))
        {
            foreach (MemberRow row in part.Rows)
            {
                members.Text(row.Arm).Number(row.Member).Numbers(row.Values).End();
            }
        }
    }
}

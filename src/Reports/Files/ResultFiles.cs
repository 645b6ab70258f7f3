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
        await Task.WhenAll(Task.Run(() => WriteMembers(jobs, results, membersFile, cancellation), cancellation), WriteRest());
        folder.Commit(Optional);
        return results;

        async Task WriteRest()
        {
            await WriteTables(call.ResponseStream, results, folder, cancellation);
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

    private static async Task WriteTables(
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
                series.Text(row.Arm).Number(row.Member).Number(row.Day).Text(row.Date).Numbers(row.Values).End();
            }

            foreach (BandRow row in part.Bands?.Rows ?? [])
            {
                bands?.Text(row.Arm).Number(row.Day).Text(row.Date).Text(row.Output).Statistics(row.Statistics).End();
            }
        }

        using var measures = new CsvTable(folder.Create("measures.csv"), ["arm", "measure", .. statistics]);
        results.Measures.ForEach(row => measures.Text(row.Arm).Text(row.Name).Statistics(row.Statistics).End());
        using CsvTable? parameters =
            results.Parameters.Count > 0 ? new(folder.Create("parameters.csv"), ["parameter", .. statistics]) : null;
        results.Parameters.ForEach(row => parameters?.Text(row.Name).Statistics(row.Statistics).End());
        using CsvTable? effects =
            results.Overview.Arms.Count > 1
                ? new(folder.Create("effects.csv"), ["arm", "measure", "effect", .. statistics, "p_lower"])
                : null;
        results.Effects.ForEach(row =>
            effects?.Text(row.Arm).Text(row.Measure).Text(row.Effect).Statistics(row.Statistics).Number(row.PLower).End()
        );
        using CsvTable? indices =
            results.Sensitivity.Count > 0
                ? new(folder.Create("sensitivity.csv"), ["arm", "measure", "parameter", "index", "value", "low", "high"])
                : null;
        results.Sensitivity.ForEach(row =>
            indices
                ?.Text(row.Arm)
                .Text(row.Measure)
                .Text(row.Parameter)
                .Text(row.Index)
                .Numbers([row.Value, row.Low, row.High])
                .End()
        );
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
            ["arm", "member", .. overview.Parameters, .. overview.Measures.Select(measure => measure.Name)]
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

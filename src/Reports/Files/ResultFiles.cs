using Grpc.Core;
using ZikaCluster.Reports.Pages;

namespace ZikaCluster.Reports.Files;

/// <summary>Writes a succeeded job's result files, from the public API alone.</summary>
internal static class ResultFiles
{
    public const string Members = "members.csv";
    public const string Record = "run.json";
    public const string Report = "report.html";
    public const string Scores = "scores.csv";

    private const int ListedMembers = 100_000;

    /// <summary>Writes them all into a folder, in one pass over the results.</summary>
    public static async Task<RunResults> Write(
        JobService.JobServiceClient jobs,
        Job job,
        string path,
        Language language,
        CancellationToken cancellation,
        TrackHistory? history = null
    )
    {
        using var folder = new ResultFolder(path);
        await using IAsyncEnumerator<ResultPart> parts = jobs.ReadResults(job, kinds: "", cancellation)
            .GetAsyncEnumerator(cancellation);
        await parts.MoveNextAsync();
        var results = new RunResults(job, parts.Current.Overview) { History = history };
        Stream membersFile = folder.Create(Members);
        Task members = Task.Run(
            () => WriteMembers(jobs, results, membersFile, () => Task.CompletedTask, cancellation),
            cancellation
        );
        await Task.WhenAll(members, WriteRest());
        IEnumerable<string> tableNames = ResultTable.All.Select(table => table.Name);
        folder.Commit([.. tableNames, Scores, .. PageFiles.EarlierCharts(path, Report)]);
        return results;

        async Task WriteRest()
        {
            using var tables = new TableWriter(ResultTable.All, folder.Create);
            do
            {
                tables.Add(parts.Current);
                results.Add(parts.Current);
            } while (await parts.MoveNextAsync());

            if (history is not null)
            {
                FitFiles.Write(folder, history.Scores);
            }

            RunRecord.Write(folder.Create(Record), results);
            PageFiles.Write(RunReport.Of(results, language), Report, folder.Create, withCharts: true);
        }
    }

    /// <summary>
    /// Writes one file, other than the report, from only the results that it needs. It creates no stream if the job has no such
    /// file. Writes only buffer, so it awaits <paramref name="drain"/> after each batch of rows.
    /// </summary>
    public static async Task WriteOne(
        JobService.JobServiceClient jobs,
        Job job,
        string name,
        Func<string, Stream> create,
        Func<Task> drain,
        CancellationToken cancellation
    )
    {
        if (ResultTable.All.FirstOrDefault(table => table.Name == name) is { } wanted)
        {
            using var table = new TableWriter([wanted], create);
            await foreach (ResultPart part in jobs.ReadResults(job, $"{wanted.Kind}".ToLowerInvariant(), cancellation))
            {
                table.Add(part);
                await drain();
            }
        }
        else if (name == Members)
        {
            // The least that can be asked for, since only the overview's names are needed.
            RunResults results = await RunResults.Read(jobs, job, cancellation, kinds: "fit");
            await WriteMembers(jobs, results, create(name), drain, cancellation);
        }
        else if (name == Record)
        {
            RunResults results = await RunResults.Read(jobs, job, cancellation, kinds: "overview,fit");
            using Stream file = create(name);
            RunRecord.Write(file, results);
        }
    }

    private static async Task WriteMembers(
        JobService.JobServiceClient jobs,
        RunResults results,
        Stream file,
        Func<Task> drain,
        CancellationToken cancellation
    )
    {
        using var members = new CsvTable(file, ["arm", "member", .. results.Overview.Parameters, .. results.MeasureNames]);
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

            await drain();
        }
    }
}

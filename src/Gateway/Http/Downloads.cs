using System.IO.Compression;
using Microsoft.AspNetCore.Http;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Capacity;
using ZikaCluster.Gateway.Jobs;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Text;
using ZikaCluster.Reports;
using ZikaCluster.Reports.Files;
using ZikaCluster.Reports.Pages;

namespace ZikaCluster.Gateway.Http;

/// <summary>A job's result files, the very ones that the command writes, one at a time or all in a zip.</summary>
internal sealed class Downloads(
    JobService.JobServiceClient calls, TrackService.TrackServiceClient tracks, JobClient jobs, GatewayCapacity capacity
)
{
    private const string Archive = "results.zip";

    public async Task Send(HttpContext context)
    {
        string id = $"{context.Request.RouteValues["id"]}";
        string name = $"{context.Request.RouteValues["file"]}";
        CancellationToken cancellation = context.RequestAborted;
        Language language = LanguageOf(context.Request);
        using IDisposable place = await capacity.Downloads.Take(cancellation);
        Job job = await calls.GetJobAsync(new GetJobRequest { Id = id }, cancellationToken: cancellation);
        string[] files = await FilesOf(id);
        string? track = context.Request.Query["track"].FirstOrDefault();
        int version = track is null ? 0 : await VersionOf(job, track, cancellation);
        await using var body = new Attachment(context, name);
        try
        {
            if (name == Archive)
            {
                using var zip = new ZipArchive(body, ZipArchiveMode.Create, leaveOpen: true);
                foreach (string file in files)
                {
                    await Write(file, path => zip.CreateEntry(path, CompressionLevel.Fastest).Open());
                    await body.Drain();
                }
            }
            else if (files.Contains(name))
            {
                await Write(name, _ => body);
            }

            await body.Drain();
        }
        catch when (context.Response.HasStarted)
        {
            // An error in the body would pass for rows, and a clean end for the whole file.
            context.Abort();
            throw;
        }

        if (!context.Response.HasStarted)
        {
            throw RpcErrors.NotFound(Findings.NoSuchResultFile(name, [.. files.Except([name]), Archive]));
        }

        async Task Write(string file, Func<string, Stream> create)
        {
            if (file != ResultFiles.Report)
            {
                await ResultFiles.WriteOne(calls, job, file, create, body.Drain, cancellation);
                return;
            }

            using IDisposable room = await capacity.Reports.Take(cancellation);
            RunResults results = await RunResults.Read(calls, job, cancellation);
            results.History = track is null ? null : await TrackHistory.Read(tracks, calls, track, version, cancellation);
            PageFiles.Write(RunReport.Of(results, language), file, create, withCharts: name == Archive);
        }
    }

    private async Task<int> VersionOf(Job job, string name, CancellationToken cancellation)
    {
        Track track = await tracks.GetTrackAsync(new GetTrackRequest { Name = name }, cancellationToken: cancellation);
        TrackVersion? version = track.Versions.FirstOrDefault(version => version.Job.Id == job.Id);
        return version?.Number ?? throw RpcErrors.Invalid("track", Findings.JobNotInTrack(name));
    }

    private static Language LanguageOf(HttpRequest request) =>
        request.Query["language"].FirstOrDefault() is { } code
            ? Language.Find(code) ?? throw RpcErrors.Invalid("language", Findings.UnknownLanguage(code, Language.Codes))
            : Language.English;

    // Only its results show for certain whether it has learning.csv, parameters.csv and sensitivity.csv.
    private static string[] FilesOf(JobManifest manifest)
    {
        bool isUncertain = manifest.Parameters.Count > 0;
        IEnumerable<string> tables = ResultTable.All.Select(table => table.Name).Where(MayExist);
        return [.. tables.Concat([ResultFiles.Members, ResultFiles.Report, ResultFiles.Record]).Order(StringComparer.Ordinal)];

        bool MayExist(string table) =>
            table switch
            {
                "bands.csv" => manifest.Members > 1,
                "chance.csv" => manifest.Repeats is not null,
                "effects.csv" => manifest.Arms.Count > 1,
                "fitted.csv" or "forecast.csv" => manifest.Fit is not null,
                "learning.csv" or "plans.csv" => manifest.Decision is not null,
                "parameters.csv" => isUncertain,
                "sensitivity.csv" => isUncertain && manifest.Comparison is not null,
                _ => true,
            };
    }

    private async Task<string[]> FilesOf(string id)
    {
        try
        {
            return FilesOf((await jobs.OpenFinished(id)).Manifest);
        }
        catch (Exception error) when (FaultInterceptor.RefusalFor(error) is { } refusal)
        {
            throw refusal;
        }
    }
}

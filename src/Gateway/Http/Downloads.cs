using System.IO.Compression;
using Microsoft.AspNetCore.Http;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Capacity;
using ZikaCluster.Gateway.Jobs;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Text;
using ZikaCluster.Reports;
using ZikaCluster.Reports.Files;

namespace ZikaCluster.Gateway.Http;

/// <summary>A job's result files, the very ones that the command writes, one at a time or all in a zip.</summary>
internal sealed class Downloads(JobService.JobServiceClient calls, JobClient jobs, GatewayCapacity capacity)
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
            PageFiles.Write(await ResultFiles.ReadReport(calls, job, language, cancellation), file, create, name == Archive);
        }
    }

    private static Language LanguageOf(HttpRequest request) =>
        request.Query["language"].FirstOrDefault() is { } code
            ? Language.Find(code) ?? throw RpcErrors.Invalid("language", Findings.UnknownLanguage(code, Language.Codes))
            : Language.English;

    // Only its results show for certain whether it has learning.csv, parameters.csv and sensitivity.csv.
    private static string[] FilesOf(JobManifest manifest)
    {
        bool isUncertain = manifest.Parameters.Count > 0;
        (string Name, bool MayExist)[] files =
        [
            ("bands.csv", manifest.Members > 1),
            ("chance.csv", manifest.Repeats is not null),
            ("effects.csv", manifest.Arms.Count > 1),
            ("fitted.csv", manifest.Fit is not null),
            ("forecast.csv", manifest.Fit is not null),
            ("learning.csv", manifest.Decision is not null),
            ("measures.csv", true),
            (ResultFiles.Members, true),
            ("parameters.csv", isUncertain),
            ("plans.csv", manifest.Decision is not null),
            (ResultFiles.Report, true),
            (ResultFiles.Record, true),
            ("sensitivity.csv", isUncertain && manifest.Comparison is not null),
            ("series.csv", true),
        ];
        return [.. files.Where(file => file.MayExist).Select(file => file.Name)];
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

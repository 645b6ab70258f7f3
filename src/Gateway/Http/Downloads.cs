using System.IO.Compression;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using ZikaCluster.Api.V1;
using ZikaCluster.Models.Text;
using ZikaCluster.Reports.Files;

namespace ZikaCluster.Gateway.Http;

/// <summary>A job's result files, the very ones that the command writes, one at a time or all in a zip.</summary>
internal static class Downloads
{
    private const string Archive = "results.zip";

    public static async Task Send(HttpContext context, JobService.JobServiceClient jobs)
    {
        (string id, string name, CancellationToken cancellation) = (
            $"{context.Request.RouteValues["id"]}",
            $"{context.Request.RouteValues["file"]}",
            context.RequestAborted
        );
        Job job = await jobs.GetJobAsync(new GetJobRequest { Id = id }, cancellationToken: cancellation);
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("zika-");
        try
        {
            DirectoryInfo folder = scratch.CreateSubdirectory("files");
            await ResultFiles.Write(jobs, job, folder.FullName, cancellation);
            string[] names = [.. folder.GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal), Archive];
            if (!names.Contains(name))
            {
                throw new RpcException(
                    new Status(StatusCode.NotFound, $"the job has no file {Wording.Quote(name)}; {Wording.Suggest(name, names)}")
                );
            }

            string path = Path.Combine((name == Archive ? scratch : folder).FullName, name);
            await (
                name == Archive
                    ? ZipFile.CreateFromDirectoryAsync(
                        folder.FullName,
                        path,
                        CompressionLevel.Fastest,
                        includeBaseDirectory: false,
                        cancellation
                    )
                    : Task.CompletedTask
            );
            context.Response.ContentType = WebPage.TypeOf(name);
            context.Response.Headers.ContentDisposition = $"attachment; filename={name}";
            await context.Response.SendFileAsync(path, cancellation);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}

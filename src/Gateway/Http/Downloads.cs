using System.IO.Compression;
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
        string id = $"{context.Request.RouteValues["id"]}";
        string name = $"{context.Request.RouteValues["file"]}";
        CancellationToken cancellation = context.RequestAborted;
        Job job = await jobs.GetJobAsync(new GetJobRequest { Id = id }, cancellationToken: cancellation);
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("zika-");
        try
        {
            DirectoryInfo folder = scratch.CreateSubdirectory("files");
            await ResultFiles.Write(jobs, job, folder.FullName, cancellation);
            IEnumerable<string> written = folder.GetFiles().Select(file => file.Name);
            string[] names = [.. written.Order(StringComparer.Ordinal), Archive];
            if (!names.Contains(name))
            {
                throw RpcErrors.NotFound(Findings.NoSuchResultFile(name, names));
            }

            string path = Path.Combine(folder.FullName, name);
            if (name == Archive)
            {
                path = Path.Combine(scratch.FullName, name);
                await ZipFile.CreateFromDirectoryAsync(
                    folder.FullName,
                    path,
                    CompressionLevel.Fastest,
                    includeBaseDirectory: false,
                    cancellation
                );
            }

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

using System.Runtime.CompilerServices;
using Google.Protobuf;
using Grpc.Core;

namespace ZikaCluster.Reports;

/// <summary>Reads a job's results, and puts together an overview or a fit that came in pieces.</summary>
internal static class ResultReader
{
    /// <summary>The kinds are as in <see cref="StreamResultsRequest.Only"/>.</summary>
    public static async IAsyncEnumerable<ResultPart> ReadResults(
        this JobService.JobServiceClient jobs,
        Job job,
        string kinds,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        using AsyncServerStreamingCall<ResultPart> call = jobs.StreamResults(
            new StreamResultsRequest { Id = job.Id, Only = kinds },
            cancellationToken: cancellation
        );
        IAsyncStreamReader<ResultPart> parts = call.ResponseStream;
        for (bool hasMore = await parts.MoveNext(cancellation); hasMore;)
        {
            ResultPart part = parts.Current;
            using var rest = new MemoryStream();
            while ((hasMore = await parts.MoveNext(cancellation)) && parts.Current.PartCase == ResultPart.PartOneofCase.Rest)
            {
                parts.Current.Rest.WriteTo(rest);
            }

            if (rest.Length > 0)
            {
                rest.Position = 0;
                ((IMessage?)part.Overview ?? part.Fit).MergeFrom(rest);
            }

            yield return part;
        }
    }
}

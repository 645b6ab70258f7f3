using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using ZikaCluster.Models.Text;
using Status = Grpc.Core.Status;

namespace ZikaCluster.Gateway;

/// <summary>The errors that the API gives for a request that it cannot serve.</summary>
internal static class RpcErrors
{
    // A status travels in headers, which many clients cap at 8 KB. ValidateScenario gives every problem.
    private const int MostCharacters = 1_200;

    public static RpcException NoSuchJob(string id) =>
        new(new Status(StatusCode.NotFound, $"there is no job {Wording.Quote(id)}; list the jobs to see their ids"));

    public static RpcException BadPageToken() =>
        Invalid("page_token", "page_token is not one that this service gave; leave it empty for the first page");

    public static RpcException Busy(string message) =>
        new Google.Rpc.Status
        {
            Code = (int)Code.ResourceExhausted,
            Message = message,
            Details = { Any.Pack(new RetryInfo { RetryDelay = Duration.FromTimeSpan(TimeSpan.FromSeconds(5)) }) },
        }.ToRpcException();

    /// <summary>A cluster takes some seconds to notice a lost silo, and a client's quick retries would all fall within them.</summary>
    public static RpcException NoAnswer() =>
        new(
            new Status(StatusCode.Unavailable, "the cluster did not answer; try again"),
            new Metadata { { "grpc-retry-pushback-ms", "4000" } }
        );

    public static RpcException Invalid(string field, string message) => Invalid([(field, message)]);

    public static RpcException Invalid(
        IReadOnlyList<(string Field, string Message)> violations,
        string lister = "ValidateScenario"
    )
    {
        var details = new BadRequest();
        int length = 0;
        foreach ((string field, string message) in violations.TakeWhile(_ => length < MostCharacters / 2))
        {
            string shown = message.Length > MostCharacters / 2 ? message[..(MostCharacters / 2)] + "…" : message;
            details.FieldViolations.Add(new BadRequest.Types.FieldViolation { Field = field, Description = shown });
            length += field.Length + shown.Length;
        }

        int hidden = violations.Count - details.FieldViolations.Count;
        string text =
            string.Join('\n', details.FieldViolations.Select(violation => violation.Description))
            + (hidden > 0 ? $"\nand {hidden} more, which {lister} lists" : "");
        return new Google.Rpc.Status
        {
            Code = (int)Code.InvalidArgument,
            Message = text,
            Details = { Any.Pack(details) },
        }.ToRpcException();
    }
}

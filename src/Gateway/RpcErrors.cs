using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway;

/// <summary>The errors that the API gives for a request that it cannot serve. Each carries its finding's code.</summary>
internal static class RpcErrors
{
    private const string Domain = "zika.v1";

    // A status travels in headers, which many clients cap at 8 KB. ValidateScenario gives every problem.
    private const int MostCharacters = 600;
    private static readonly TimeSpan BusyDelay = TimeSpan.FromSeconds(5);

    public static RpcException Of(StatusCode status, Finding finding, params IMessage[] details)
    {
        var error = new Google.Rpc.Status { Code = (int)status, Message = finding.Text };
        error.Details.AddRange(details.Select(Any.Pack));
        error.Details.Add(Any.Pack(new ErrorInfo { Reason = finding.Code, Domain = Domain }));
        return error.ToRpcException();
    }

    public static RpcException NotFound(Finding finding) => Of(StatusCode.NotFound, finding);

    public static RpcException NoSuchJob(string id) => NotFound(Findings.NoSuchJob(id));

    public static RpcException BadPageToken() => Invalid("page_token", Findings.BadPageToken());

    public static RpcException Busy(Finding finding) =>
        Of(StatusCode.ResourceExhausted, finding, new RetryInfo { RetryDelay = BusyDelay.ToDuration() });

    /// <summary>A cluster takes some seconds to notice a lost silo, which would use up a client's quick retries.</summary>
    public static RpcException NoAnswer()
    {
        RpcException error = Of(StatusCode.Unavailable, Findings.ClusterDidNotAnswer());
        Metadata trailers = [.. error.Trailers, new("grpc-retry-pushback-ms", "4000")];
        return new RpcException(error.Status, trailers);
    }

    public static RpcException Invalid(string field, Finding finding) =>
        Invalid([Violation(field, finding.Code, finding.Text)], lister: "");

    /// <summary>For the errors among some problems. The lister is the call or field that gives them all.</summary>
    public static RpcException Invalid(IEnumerable<Problem> problems, Func<Place, string> fieldOf, string lister)
    {
        List<BadRequest.Types.FieldViolation> violations = [];
        foreach (Problem problem in problems.Where(problem => problem.Severity == Severity.Error))
        {
            violations.Add(Violation(fieldOf(problem.Place), problem.Code, problem.ToString()));
        }

        return Invalid(violations, lister);
    }

    private static RpcException Invalid(List<BadRequest.Types.FieldViolation> violations, string lister)
    {
        var shown = new BadRequest();
        int length = 0;
        for (int i = 0; i < violations.Count && length < MostCharacters; i++)
        {
            shown.FieldViolations.Add(violations[i]);
            length += violations[i].Field.Length + violations[i].Description.Length;
        }

        string text = string.Join('\n', shown.FieldViolations.Select(violation => violation.Description));
        int hidden = violations.Count - shown.FieldViolations.Count;
        if (hidden > 0)
        {
            text += $"\nand {hidden} more, which {lister} lists";
        }

        string firstCode = violations.FirstOrDefault()?.Reason ?? "";
        return Of(StatusCode.InvalidArgument, new Finding(firstCode, Severity.Error, text), shown);
    }

    private static BadRequest.Types.FieldViolation Violation(string field, string code, string text) =>
        new()
        {
            Field = field,
            Reason = code,
            Description = text.Length > MostCharacters ? $"{text[..MostCharacters]}…" : text,
        };
}

using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Jobs;

/// <summary>Job ids, and the page tokens made from them.</summary>
internal static class JobIds
{
    private const int Length = JobStatus.IdLength;
    private const int LongestRequestId = 128;

    /// <summary>A request's id decides its job's, so a retry finds the job that it already made.</summary>
    public static string For(string requestId) =>
        requestId.Length switch
        {
            0 => JobStatus.NewId(),
            <= LongestRequestId => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(requestId)))[..Length],
            _ => throw RpcErrors.Invalid("request_id", Findings.RequestIdTooLong(LongestRequestId)),
        };

    public static bool IsValid(string id) => id.Length == Length && id.All(char.IsAsciiHexDigitLower);

    public static string PageTokenAfter(JobStatus job) => $"{job.Id}{job.Created.ToUnixTimeMilliseconds():x}";

    public static (DateTimeOffset? Created, string Id) ReadPageToken(string token) =>
        token switch
        {
            "" => (null, ""),
            { Length: > Length and <= Length + 11 } when token.All(char.IsAsciiHexDigitLower) => (
                DateTimeOffset.FromUnixTimeMilliseconds(
                    long.Parse(token[Length..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)
                ),
                token[..Length]
            ),
            _ => throw RpcErrors.BadPageToken(),
        };
}

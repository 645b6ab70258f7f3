using ZikaCluster.Models.Text;
using Kind = ZikaCluster.Api.V1.ResultPart.PartOneofCase;

namespace ZikaCluster.Gateway.Results;

/// <summary>The kinds of result that a caller wants, and whether its messages must fit a gRPC client's limit.</summary>
internal sealed class PartChoice(HashSet<Kind> kinds, bool isSizeLimited)
{
    private static readonly Dictionary<string, Kind> Kinds = Enum.GetValues<Kind>()
        .Except([Kind.None, Kind.Rest])
        .ToDictionary(kind => kind.ToString().ToLowerInvariant());

    public bool IsSizeLimited => isSizeLimited;

    /// <summary>From names with commas between them. None means all.</summary>
    public static PartChoice Of(string only, bool isSizeLimited)
    {
        string[] names = only.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (Array.Find(names, name => !Kinds.ContainsKey(name)) is { } unknown)
        {
            throw RpcErrors.Invalid("only", Findings.UnknownResultPart(unknown, Kinds.Keys));
        }

        IEnumerable<Kind> chosen = names.Length == 0
            ? Kinds.Values
            : names.Select(name => Kinds[name]);
        return new PartChoice([.. chosen], isSizeLimited);
    }

    public bool Has(Kind kind) => kinds.Contains(kind);
}

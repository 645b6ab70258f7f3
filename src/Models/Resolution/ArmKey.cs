using System.Globalization;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Models.Resolution;

/// <summary>Hashes an arm. Equal keys mean equal results, so the key is also the cache's.</summary>
internal static class ArmKey
{
    public static string Of(Arm arm, string engine)
    {
        var text = new StringBuilder();
        text.AppendLine(CultureInfo.InvariantCulture, $"{engine}|{arm.Members}|{arm.Seed}|{arm.Sampling}|{arm.Trajectories}|{arm.Solver}");
        text.AppendJoin(',', arm.Outputs.Select(output => output.Slot)).AppendLine();
        foreach (Symbol symbol in arm.Model.Symbols)
        {
            text.Append(CultureInfo.InvariantCulture, $"{symbol.Kind} {symbol.Name} {symbol.Min} {symbol.Max} {symbol.IsInfected} ");
            Append(text, symbol.Definition);
            Append(text, symbol.DiseaseFree);
        }

        foreach (Flow flow in arm.Model.Flows)
        {
            text.Append(CultureInfo.InvariantCulture, $"flow {flow.From?.Slot} {flow.To?.Slot} {flow.IsInfection} ");
            Append(text, flow.Rate);
        }

        foreach (Measure measure in arm.Model.Measures)
        {
            Append(text.AppendLine(measure.Name), measure.Value);
        }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(text.ToString()));
        hash.AppendData(MemoryMarshal.AsBytes(arm.Days.AsSpan()));
        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 20);
    }

    // Prefix notation needs no brackets.
    private static void Append(StringBuilder text, Expr? expr)
    {
        foreach (Expr part in expr?.Walk() ?? [])
        {
            text.Append(part switch
            {
                Constant constant => Wording.Exact(constant.Value),
                Variable variable => $"${variable.Slot}",
                Operation operation => operation.Operator.ToString(),
                Quantile quantile => $"{quantile.Kind}@{quantile.LevelSlot}",
                FlowTotal total => $"{(total.IsIncidence ? "incidence" : "cumulative")}:{string.Join(',', total.Flows)}",
                _ => throw new ArgumentException($"{part.GetType().Name} has no place in a key.", nameof(expr)),
            }).Append(' ');
        }

        text.Append('\n');
    }
}

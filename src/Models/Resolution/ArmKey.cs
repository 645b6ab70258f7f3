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
        text.AppendLine(
            CultureInfo.InvariantCulture,
            $"{engine}|{arm.Members}|{arm.Seed}|{arm.Sampling}|{arm.Trajectories}|{arm.Solver}"
        );
        text.AppendJoin(',', arm.Outputs.Select(output => output.Slot)).AppendLine();
        text.AppendJoin(',', arm.Dimensions)
            .Append('|')
            .AppendJoin(',', arm.Redrawn)
            .Append('|')
            .Append(arm.StoredMembers)
            .AppendLine();
        foreach (Symbol symbol in arm.Model.Symbols)
        {
            text.Append(
                CultureInfo.InvariantCulture,
                $"{symbol.Kind} {symbol.Name} {symbol.Min} {symbol.Max} {symbol.IsInfected} {symbol.IsMarkStated} "
            );
            Append(text, symbol.Definition);
            Append(text, symbol.DiseaseFree);
        }

        foreach (Flow flow in arm.Model.Flows)
        {
            text.AppendJoin(' ', "flow", flow.Name, flow.From?.Slot, flow.To?.Slot, flow.IsInfection, flow.IsMarkStated, "");
            Append(text, flow.Rate);
        }

        foreach (Measure measure in arm.Model.Measures)
        {
            Append(text.AppendLine(measure.Name), measure.Value);
        }

        // An intervention's sizes, times and changes are among the symbols.
        foreach (Intervention intervention in arm.Model.Interventions)
        {
            text.Append(
                CultureInfo.InvariantCulture,
                $"{intervention.Switch.Slot} {intervention.Move?.From?.Slot} {intervention.Move?.To?.Slot} "
            );
            Append(text, intervention.When);
        }

        foreach (Series series in arm.Model.Series)
        {
            text.AppendJoin(' ', series.Table.Days.Concat(series.Table.Values).Select(Wording.Exact)).AppendLine();
        }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(text.ToString()));
        hash.AppendData(MemoryMarshal.AsBytes(arm.Days.AsSpan()));
        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 20);
    }

    /// <summary>A key for what is worked out from several things that have keys.</summary>
    public static string Of(params IEnumerable<string> parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))), 0, 20);

    // Prefix notation needs no brackets.
    private static void Append(StringBuilder text, Expr? expr)
    {
        foreach (Expr part in expr?.Walk() ?? [])
        {
            text.Append(
                    part switch
                    {
                        Constant constant => Wording.Exact(constant.Value),
                        Variable variable => $"${variable.Slot}",
                        Operation operation => operation.Operator.ToString(),
                        Quantile quantile => $"{quantile.Kind}@{quantile.LevelSlot}",
                        FlowTotal total => $"{(total.IsIncidence ? "incidence" : "cumulative")}:{string.Join(',', total.Flows)}",
                        _ => throw new ArgumentException($"{part.GetType().Name} has no place in a key.", nameof(expr)),
                    }
                )
                .Append(' ');
        }

        text.Append('\n');
    }
}

using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;

namespace ZikaCluster.Models.Scenarios;

/// <summary>
/// Hashes an arm. Equal keys mean equal results, so the key is also the cache's. It takes in every field that can be reached
/// from the arm, so a new one cannot be forgotten. Only places in files, and what is worked out on demand, are left out.
/// </summary>
internal static class ArmKey
{
    private const int KeyBytes = 20;

    private static readonly ConcurrentDictionary<Type, FieldInfo[]> FieldsOf = new();

    public static string Of(Arm arm, string engine)
    {
        var text = new StringBuilder(engine);
        Append(text, arm);
        foreach (Symbol symbol in arm.Model.Symbols)
        {
            AppendFields(text, symbol);
        }

        return Of([text.ToString()]);
    }

    /// <summary>A key for what is worked out from several things that have keys.</summary>
    public static string Of(params IEnumerable<string> parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))), 0, KeyBytes);

    private static void Append(StringBuilder text, object? value)
    {
        switch (value)
        {
            case null or Place or Lazy<InfectionMarks> or Lazy<SymbolIndex>:
                break;
            case Symbol symbol:
                text.Append(symbol.Slot);
                break;
            case Variable variable:
                text.Append('@').Append(variable.Slot);
                break;
            case Operation operation:
                // Nearly all of a large model, so it is worth sparing them the reflection.
                text.Append((int)operation.Operator).Append('(');
                Append(text, operation.Parts);
                break;
            case string name:
                text.Append(name.Length).Append(':').Append(name);
                break;
            case double number:
                text.Append(BitConverter.DoubleToInt64Bits(number));
                break;
            case double[] numbers:
                text.Append(Convert.ToBase64String(MemoryMarshal.AsBytes(numbers.AsSpan())));
                break;
            case IConvertible:
                text.Append(value);
                break;
            case IEnumerable items:
                foreach (object item in items)
                {
                    Append(text, item);
                }

                break;
            default:
                AppendFields(text, value);
                break;
        }

        text.Append(';');
    }

    private static void AppendFields(StringBuilder text, object value)
    {
        text.Append(value.GetType().Name).Append('(');
        foreach (FieldInfo field in FieldsOf.GetOrAdd(value.GetType(), FindFields))
        {
            Append(text, field.GetValue(value));
        }
    }

    private static FieldInfo[] FindFields(Type type)
    {
        FieldInfo[] fields = type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
        return [.. fields.OrderBy(field => field.MetadataToken)];
    }
}

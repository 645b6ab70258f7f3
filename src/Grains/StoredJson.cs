using System.Buffers;
using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using ZikaCluster.Engine.Decisions;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Results;
using ZikaCluster.Grains.Tracks;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains;

/// <summary>The records that outlive a release. Their property names are the stored format: add to them, never rename.</summary>
[JsonSourceGenerationOptions(
    Converters = [typeof(PackedNumbers)],
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(ScenarioSource))]
[JsonSerializable(typeof(JobManifest))]
[JsonSerializable(typeof(StoredArm))]
[JsonSerializable(typeof(Comparison))]
[JsonSerializable(typeof(StoredFit))]
[JsonSerializable(typeof(DecisionResult))]
[JsonSerializable(typeof(Scorecard[]))]
[JsonSerializable(typeof(VersionSummary))]
[JsonSerializable(typeof(TrackUpdate))]
[JsonSerializable(typeof(TrackReading))]
[JsonSerializable(typeof(IReadOnlyList<Problem>))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    public static string Write<T>(T value) => JsonSerializer.Serialize(value, typeof(T), Default);

    public static byte[] WriteBytes(object value) => JsonSerializer.SerializeToUtf8Bytes(value, value.GetType(), Default);

    public static T Read<T>(string json) => (T)JsonSerializer.Deserialize(json, typeof(T), Default)!;

    public static T Read<T>(ReadOnlySpan<byte> json) => (T)JsonSerializer.Deserialize(json, typeof(T), Default)!;
}

/// <summary>Arrays of numbers as little-endian doubles in Base64, which is exact, quick, and can hold NaN.</summary>
internal sealed class PackedNumbers : JsonConverter<double[]>
{
    public override double[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.ValueIsEscaped || reader.HasValueSequence)
        {
            return [.. MemoryMarshal.Cast<byte, double>(reader.GetBytesFromBase64().AsSpan())];
        }

        // The reader's own decoding makes two more copies, and leaves one of them in the pool of each thread that used it.
        ReadOnlySpan<byte> text = reader.ValueSpan;
        double[] numbers = new double[Base64.GetMaxDecodedFromUtf8Length(text.Length) / sizeof(double)];
        OperationStatus status = Base64.DecodeFromUtf8(text, MemoryMarshal.AsBytes(numbers.AsSpan()), out _, out _);
        return status == OperationStatus.Done ? numbers : throw new JsonException("The numbers are not in Base64.");
    }

    public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options) =>
        writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
}

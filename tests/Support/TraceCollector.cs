using System.Collections.Concurrent;
using System.Net;
using Google.Protobuf;

namespace ZikaCluster.Tests.Support;

/// <summary>An item of a computation that a server ran.</summary>
internal sealed record TracedItem(string Computation, long Index);

/// <summary>An OpenTelemetry collector on loopback, which keeps the work items that a server traces.</summary>
internal sealed class TraceCollector : IDisposable
{
    private readonly string _url = $"http://127.0.0.1:{Ports.Free()}/";
    private readonly HttpListener _listener = new();
    private readonly ConcurrentQueue<TracedItem> _items = [];

    public TraceCollector()
    {
        _listener.Prefixes.Add(_url);
        _listener.Start();
        _ = Task.Run(Serve);
    }

    /// <summary>What makes a server export to it.</summary>
    public (string Name, string Value)[] Variables =>
        [
            ("OTEL_EXPORTER_OTLP_ENDPOINT", _url),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_BSP_SCHEDULE_DELAY", "300")
        ];

    /// <summary>It is whole once the server has exited.</summary>
    public TracedItem[] Items => [.. _items];

    public void Dispose() => _listener.Close();

    private static IEnumerable<ByteString> Fields(ByteString message, int number)
    {
        using CodedInputStream input = message.CreateCodedInput();
        for (uint tag = input.ReadTag(); tag != 0; tag = input.ReadTag())
        {
            if (WireFormat.GetTagFieldNumber(tag) == number)
            {
                yield return input.ReadBytes();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    // The numbers are those of OTLP's messages: resource_spans, scope_spans and spans.
    private static IEnumerable<ByteString> Spans(ByteString request) =>
        Fields(request, 1).SelectMany(resource => Fields(resource, 2)).SelectMany(scope => Fields(scope, 2));

    // An attribute has a key and a value, whose one field is ready to be read.
    private static CodedInputStream? Attribute(ByteString span, string key)
    {
        ByteString? found = Fields(span, 9).FirstOrDefault(attribute => Fields(attribute, 1).Single().ToStringUtf8() == key);
        CodedInputStream? value = found is null ? null : Fields(found, 2).Single().CreateCodedInput();
        value?.ReadTag();
        return value;
    }

    private async Task Serve()
    {
        while (_listener.IsListening)
        {
            HttpListenerContext call = await _listener.GetContextAsync();
            ByteString body = await ByteString.FromStreamAsync(call.Request.InputStream);
            foreach (ByteString span in call.Request.RawUrl == "/v1/traces" ? Spans(body) : [])
            {
                if (Attribute(span, "zika.computation") is { } computation)
                {
                    _items.Enqueue(new TracedItem(computation.ReadString(), Attribute(span, "zika.piece")!.ReadInt64()));
                }
            }

            call.Response.Close();
        }
    }
}

// Runs a scenario on `zika serve` with the API's package, and prints its bands.
// After scripts/package: dotnet run Bands.cs -p:RestoreAdditionalProjectSources=PACKAGES -- [URL], with the folder's full path.
#:package ZikaCluster.Api@0.*
#:property PublishAot=false
#:property InvariantGlobalization=true

using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;
using ZikaCluster.Api.V1;

using var channel = GrpcChannel.ForAddress(args.FirstOrDefault("http://127.0.0.1:7411"));
var jobs = new JobService.JobServiceClient(channel);
Metadata token = [new("authorization", $"Bearer {Environment.GetEnvironmentVariable("ZIKA_TOKEN")}")];
var scenario = new Scenario
{
    Name = "from-csharp",
    Model = "outbreak",
    Parameters =
    {
        ["N"] = new() { Number = 50_000 },
        ["beta_h"] = new() { Expression = "uniform(0.3, 0.6)" },
    },
    Time = new()
    {
        Start = "2026-01-04",
        Days = 280,
        Step = 28,
    },
    Members = 5_000,
    Outputs = { "cases" },
};

Job job = await jobs.SubmitJobAsync(new() { Source = new() { Scenario = scenario } }, token);
await jobs.WatchJob(new() { Id = job.Id }, token).ResponseStream.ReadAllAsync().LastAsync();
List<ResultPart> parts = await jobs.StreamResults(new() { Id = job.Id }, token).ResponseStream.ReadAllAsync().ToListAsync();

// An overview of over 4 MB ends in pieces.
parts[0].Overview.MergeFrom([.. parts.Skip(1).TakeWhile(part => !part.Rest.IsEmpty).SelectMany(part => part.Rest)]);

int median = parts[0].Overview.Levels.IndexOf(0.5);
Console.WriteLine("date,q0.5");
foreach (BandRow row in parts.SelectMany(part => part.Bands?.Rows ?? []))
{
    Console.WriteLine($"{row.Date},{row.Statistics.Quantiles[median]}");
}

using System.Net;
using Google.Rpc;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Reflection.V1Alpha;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Tests.Gateway;

public class ApiTests(Server server) : IClassFixture<Server>
{
    private const string Endless = "model: isolation\nparameters: { rho: uniform(0, 1) }\noutputs: [S]\nmembers: 1e8";

    [Fact]
    public async Task A_typed_scenario_and_its_text_are_the_same_computation()
    {
        await server.Jobs.Run(
            """
            model: isolation
            preset: disease-free
            parameters: { rho: uniform(0, 1), alpha_1: 0.45 }
            initial: { R: 0.1 }
            time: { days: 30, step: 3 }
            members: 50
            seed: 7
            sampling: latin-hypercube
            solver: { method: dormand-prince, rtol: 1e-7, atol: 1e-10, max_steps: 5000, max_step: 2 }
            outputs: [S]
            trajectories: 0
            measures: { left: final(S) }
            """
        );
        var typed = new Scenario
        {
            Model = "isolation",
            Preset = "disease-free",
            Parameters =
            {
                ["rho"] = new Quantity { Expression = "uniform(0, 1)" },
                ["alpha_1"] = new Quantity { Number = 0.45 },
            },
            Initial = { ["R"] = new Quantity { Number = 0.1 } },
            Time = new Time
            {
                Start = "2026-01-04",
                Days = 30,
                Step = 3,
            },
            Members = 50,
            Seed = 7,
            Sampling = Sampling.LatinHypercube,
            Solver = new Solver
            {
                Method = Solver.Types.Method.DormandPrince,
                Rtol = 1e-7,
                Atol = 1e-10,
                MaxSteps = 5000,
                MaxStep = 2,
            },
            Outputs = { "S" },
            Trajectories = 0,
            Measures =
            {
                new Measure { Name = "left", Expression = "final(S)" },
            },
            Title = "Zika 🦟 \"quoted\"",
        };

        Job job = await server.Jobs.Await(
            await server.Jobs.SubmitJobAsync(new SubmitJobRequest { Source = new ScenarioSource { Scenario = typed } })
        );

        List<ResultPart> parts = await server.Jobs.Results(job);
        Assert.True(job.Cached);
        Assert.Equal(typed.Title, parts[0].Overview.Title);
        Assert.Equal("2026-02-03", parts.Last(part => part.Bands is not null).Bands.Rows[^1].Date);
    }

    [Fact]
    public async Task A_finished_job_is_compared_with_some_changes()
    {
        ScenarioSource source = JobCalls.Source(
            "model: m\nparameters: { k: uniform(0.1, 0.2) }\ntime: { start: 2026-01-01, days: 10 }\nmeasures: { x: final(X) }"
        );
        source.Files["m"] = Scenarios.Decay;
        Job job = await server.Jobs.Await(await server.Jobs.SubmitJobAsync(new SubmitJobRequest { Source = source }));
        var faster = new Intervention
        {
            Name = "push",
            Start = new Quantity { Expression = "2026-01-03" },
            Length = new Quantity { Number = 5 },
            Add = { ["k"] = new Quantity { Number = 0.1 } },
        };
        var halved = new Intervention
        {
            Name = "cull",
            Move = new Intervention.Types.Move
            {
                Source = "X",
                Fraction = new Quantity { Number = 0.5 },
            },
        };

        CompareJobResponse response = await server.Jobs.CompareJobAsync(
            new CompareJobRequest
            {
                Id = job.Id,
                Arms =
                {
                    new Arm { Name = "both", Interventions = { faster, halved } },
                },
            }
        );

        EffectRow percent = Assert.Single(response.Effects, row => row.Effect == "percent");
        Assert.All(percent.Statistics.Quantiles, value => Near.Equal(100 * ((0.5 * Math.Exp(-0.5)) - 1), value, 1e-5));
        Assert.Equal((1, 1000, 2000), (percent.PLower, response.Job.ResumedMembers, response.Job.TotalMembers));
        Assert.Equal(["baseline", "both"], response.Measures.Select(row => row.Arm));
        await AssertStatus(StatusCode.InvalidArgument, async () => await server.Jobs.CompareJobAsync(
                new CompareJobRequest
                {
                    Id = job.Id,
                    Arms =
                    {
                        new Arm { Name = "bad", Parameters = { ["kk"] = new Quantity { Number = 1 } } },
                    },
                }
            ));
    }

    [Fact]
    public async Task A_bad_typed_scenario_is_refused_with_its_fields()
    {
        var typed = new Scenario
        {
            Model = "outbreak",
            Members = -1,
            Parameters = { ["gamma"] = new Quantity { Number = -1 } },
        };

        var refusal = await Assert.ThrowsAsync<RpcException>(async () =>
            await server.Jobs.SubmitJobAsync(new SubmitJobRequest { Source = new ScenarioSource { Scenario = typed } })
        );

        Assert.Equal(StatusCode.InvalidArgument, refusal.StatusCode);
        Assert.Equal(
            ["source.scenario.parameters.gamma", "source.scenario.members"],
            refusal.GetRpcStatus()!.GetDetail<BadRequest>().FieldViolations.Select(violation => violation.Field)
        );
    }

    [Fact]
    public async Task A_server_never_opens_a_path_that_it_is_sent()
    {
        string path = server.Folder.Write("m.yaml", Scenarios.Decay);
        var request = new ValidateScenarioRequest { Source = JobCalls.Source($"\nmodel: {path}") };

        Problem problem = Assert.Single((await server.Jobs.ValidateScenarioAsync(request)).Problems);
        Assert.Equal(("s.yaml", 2, 8, "model"), (problem.File, problem.Line, problem.Column, problem.Field));

        request.Source.Files[path] = Scenarios.Decay;
        Assert.True((await server.Jobs.ValidateScenarioAsync(request)).Valid);
    }

    [Fact]
    public async Task A_job_is_watched_cancelled_and_deleted()
    {
        Job job = await server.Jobs.Submit(Endless);
        Job seen = await server
            .Jobs.WatchJob(new WatchJobRequest { Id = job.Id })
            .ResponseStream.ReadAllAsync()
            .FirstAsync(now => now.DoneMembers > 0);
        Assert.Equal(Job.Types.State.Running, seen.State);
        await AssertStatus(StatusCode.FailedPrecondition, () => server.Jobs.Results(job));

        await server.Jobs.CancelJobAsync(new CancelJobRequest { Id = job.Id });
        Assert.Equal(Job.Types.State.Cancelled, (await server.Jobs.Await(job)).State);

        await server.Jobs.DeleteJobAsync(new DeleteJobRequest { Id = job.Id });
        await AssertStatus(StatusCode.NotFound, async () => await server.Jobs.GetJobAsync(new GetJobRequest { Id = job.Id }));
        await AssertStatus(StatusCode.NotFound, async () => await server.Jobs.GetJobAsync(new GetJobRequest { Id = "../x" }));
    }

    [Fact]
    public async Task A_retried_submission_makes_one_job_and_pages_list_each_job_once()
    {
        var request = new SubmitJobRequest { Source = JobCalls.Source("model: outbreak"), RequestId = "once" };
        Job[] jobs = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => server.Jobs.SubmitJobAsync(request).ResponseAsync));
        await server.Jobs.Run("model: isolation");
        await server.Jobs.Run("model: immigration");

        List<string> listed = [];
        var page = new ListJobsRequest { PageSize = 2 };
        do
        {
            ListJobsResponse response = await server.Jobs.ListJobsAsync(page);
            listed.AddRange(response.Jobs.Select(job => job.Id));
            page.PageToken = response.NextPageToken;
        } while (page.PageToken.Length > 0);

        Assert.Single(listed, Assert.Single(jobs.Select(job => job.Id).Distinct()));
        Assert.Equal((await server.Jobs.ListJobsAsync(new ListJobsRequest())).Jobs.Select(job => job.Id), listed);
        await AssertStatus(StatusCode.InvalidArgument, async () =>
            await server.Jobs.ListJobsAsync(new ListJobsRequest { PageToken = "x" })
        );
    }

    [Fact]
    public async Task Members_past_those_stored_are_streamed_too()
    {
        ScenarioSource source = JobCalls.Source(
            "model: m\nparameters: { k: uniform(0, 1) }\ntime: { days: 1 }\nmembers: 100050\nmeasures: { x: final(X) }"
        );
        source.Files["m"] = Scenarios.Decay;
        Job job = await server.Jobs.Await(await server.Jobs.SubmitJobAsync(new SubmitJobRequest { Source = source }));

        List<MemberRow> rows = await server
            .Jobs.StreamMembers(new StreamMembersRequest { Id = job.Id, First = 99_003 })
            .ResponseStream.ReadAllAsync()
            .SelectMany(part => part.Rows)
            .ToListAsync();

        Assert.Equal(Enumerable.Range(99_003, 1_047), rows.Select(row => row.Member));
        Assert.All(rows, row => Near.Equal(100 * Math.Exp(-row.Values[0]), row.Values[1], 1e-5));
        Assert.Equal(rows.Count, rows.Select(row => row.Values[0]).Distinct().Count());
    }

    [Fact]
    public async Task Models_health_and_reflection_answer()
    {
        using var http = new HttpClient();
        using var reflection = new ServerReflection.ServerReflectionClient(server.Channel).ServerReflectionInfo();
        await reflection.RequestStream.WriteAsync(new ServerReflectionRequest { ListServices = "" });
        await reflection.ResponseStream.MoveNext();

        Assert.Contains(reflection.ResponseStream.Current.ListServicesResponse.Service, service =>
            service.Name == "zika.v1.JobService"
        );
        Assert.Equal(
            11,
            (await new ModelService.ModelServiceClient(server.Channel).ListModelsAsync(new ListModelsRequest())).Models.Count
        );
        Assert.Equal(
            HealthCheckResponse.Types.ServingStatus.Serving,
            (await new Health.HealthClient(server.Channel).CheckAsync(new HealthCheckRequest())).Status
        );
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync($"{server.HttpUrl}/healthz")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync($"{server.HttpUrl}/readyz")).StatusCode);
    }

    private static async Task AssertStatus(StatusCode expected, Func<Task> call) =>
        Assert.Equal(expected, (await Assert.ThrowsAsync<RpcException>(call)).StatusCode);
}

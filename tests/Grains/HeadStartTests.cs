using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Grains.Workers;

namespace ZikaCluster.Tests.Grains;

public class HeadStartTests
{
    private const string Ensemble =
        "model: outbreak\nparameters: { beta_h: uniform(0.2, 0.6) }\nmembers: 10000\noutputs: [cases]";

    [Fact]
    public async Task Its_items_are_the_workers_own_and_go_once_to_that_arm_alone()
    {
        var scenario = Scenarios.Resolve(Ensemble);
        using var pool = new ComputePool(threads: 3);
        var headStart = new HeadStart(pool);

        await headStart.Begin(() => scenario);

        // Each of the three threads begins eight, so 23 is the last.
        Assert.Null(headStart.Take(scenario.Baseline with { Seed = 7 }, 23));
        Assert.Equal(
            EnsembleWork.Replay(new CompiledArm(scenario.Baseline), first: 23 * 256, count: 256, CancellationToken.None),
            (await headStart.Take(scenario.Baseline, 23)!).Members
        );
        Assert.Null(headStart.Take(scenario.Baseline, 23));
        Assert.Null(headStart.Take(scenario.Baseline, 24));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public async Task Nothing_is_begun_with_no_spare_thread_or_once_the_silo_is_up(int threads, bool isUp)
    {
        var scenario = Scenarios.Resolve(Ensemble);
        using var pool = new ComputePool(threads);
        var headStart = new HeadStart(pool);
        if (isUp)
        {
            headStart.End();
        }

        await headStart.Begin(() => scenario);

        Assert.Null(headStart.Take(scenario.Baseline, 0));
    }
}

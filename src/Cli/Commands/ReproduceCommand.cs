using System.CommandLine;
using ZikaCluster.Api.V1;
using ZikaCluster.Cli.Hosting;
using ZikaCluster.Cli.Terminal;
using ZikaCluster.Engine.Analysis;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Text;
using ZikaCluster.Reports;
using ZikaCluster.Reports.Charts;
using ZikaCluster.Reports.Files;
using ZikaCluster.Reports.Pages;

namespace ZikaCluster.Cli.Commands;

internal static class ReproduceCommand
{
    public static Command Create()
    {
        var command = new Command("reproduce", "Set each paper's printed figures beside the computed ones, and redraw its charts")
        {
            Delivery.Out,
        };
        command.SetAction(Run);
        return command;
    }

    private static async Task<int> Run(ParseResult parsed, CancellationToken cancellation)
    {
        string folder = Delivery.PrepareFolder(parsed, "papers");
        ILookup<string, RunResults> runs = (await Redraw(new Settings(parsed), cancellation)).ToLookup(run =>
            run.Overview.Model.Name
        );
        List<CheckedFigure> all = [];
        List<Section> sections = [];
        IEnumerable<ModelFile> models = BuiltInModels.Names.Select(BuiltInModels.Read).OfType<ModelFile>();
        foreach (ModelFile model in models.Where(model => model.Printed.Count > 0))
        {
            CheckedFigure[] figures = [.. PrintedFigures.Check(model, cancellation)];
            all.AddRange(figures);
            sections.Add(
                new Section(
                    model.Name,
                    [$"{model.Source}.", .. model.Notes],
                    [new Table(["figure", "printed", "ours", "verdict"], [.. figures.Select(Row)])],
                    () => runs[model.Name].Select(Draw)
                )
            );
        }

        string verdicts = string.Join(
            ", ",
            all.GroupBy(figure => figure.Verdict)
                .OrderBy(group => group.Key)
                .Select(group => $"{group.Count()} {Words(group.Key)}")
        );
        sections.Add(new Section("In all", [$"{all.Count} printed figures: {verdicts}."]));
        PageFiles.Save(new Page("The papers' figures, worked out again").Sections(sections), folder, ResultFiles.Report);
        Console.Write($"{TextLayout.Sections(sections).TrimStart()}\nCharts: {Path.Combine(folder, ResultFiles.Report)}\n");
        return ExitCode.Done;
    }

    private static async Task<RunResults[]> Redraw(Settings settings, CancellationToken cancellation)
    {
        await using Connection connection = await Connection.Open(settings);
        return await Task.WhenAll(ShippedFiles.Under("examples/papers").Select(RunOne));

        async Task<RunResults> RunOne(Models.Text.SourceFile file)
        {
            var source = new ScenarioSource
            {
                Document = new Document { Name = file.Name, Text = file.Text },
            };
            Job job = await connection.Jobs.SubmitJobAsync(
                new SubmitJobRequest { Source = source },
                cancellationToken: cancellation
            );
            job = await JobWatcher.Await(connection.Jobs, job.Id, cancellation);
            Delivery.RequireSuccess(job);
            return await RunResults.Read(connection.Jobs, job, cancellation);
        }
    }

    private static Figure Draw(RunResults run)
    {
        OxyPlot.PlotModel chart = LineChart.Of(run);
        chart.Title = run.Overview.Title;
        return new Figure(chart, run.Overview.Title);
    }

    private static string[] Row(CheckedFigure figure) =>
        [
            figure.Figure.Label,
            Formatting.Rounded(figure.Printed, 7),
            Formatting.Rounded(figure.Ours, 7),
            Words(figure.Verdict) + (figure.Verdict == Verdict.Misprinted ? $". {figure.Figure.Misprint}" : ""),
        ];

    private static string Words(Verdict verdict) => Keywords.Of(verdict).Replace('-', ' ');
}

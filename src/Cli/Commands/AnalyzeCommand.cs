using System.CommandLine;
using ZikaCluster.Api.V1;
using ZikaCluster.Cli.Hosting;
using ZikaCluster.Cli.Terminal;
using ZikaCluster.Gateway.Analyses;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Text;
using ZikaCluster.Reports.Analyses;
using ZikaCluster.Reports.Files;
using ZikaCluster.Reports.Pages;

namespace ZikaCluster.Cli.Commands;

internal static class AnalyzeCommand
{
    private const string PageName = "analysis.html";
    private static readonly Argument<string> Subject = new("FILE-OR-MODEL")
    {
        Description = "A built-in model's name, a model file or a scenario file",
    };
    private static readonly Option<string> Preset = new("--preset") { Description = "The preset to use", HelpName = "P" };
    private static readonly Option<bool> Json = new("--json")
    {
        Description = "Print JSON, and write the page only if --out is given",
    };
    private static readonly Option<string> Parameter = new("--parameter")
    {
        Description = "The parameter of the bifurcation diagram",
        HelpName = "NAME",
    };
    private static readonly Option<double> From = new("--from") { Description = "Where the diagram starts", HelpName = "X" };
    private static readonly Option<double> To = new("--to") { Description = "Where the diagram ends", HelpName = "X" };

    private static readonly Option<double?> Period = new("--period")
    {
        Description = "Give each arm's seasonal R0, for rates that repeat after this many days",
        HelpName = "DAYS",
    };

    public static Command Create()
    {
        var command = new Command("analyze", "Work out R0, equilibria, stability, elasticities and thresholds")
        {
            Subject,
            Preset,
            Json,
            Parameter,
            From,
            To,
            Period,
            Delivery.Out,
        };
        command.SetAction(Run);
        return command;
    }

    private static async Task<int> Run(ParseResult parsed, CancellationToken cancellation)
    {
        if (ReadSource(parsed.GetRequiredValue(Subject), parsed.GetValue(Preset)) is not { } source)
        {
            return ExitCode.BadInput;
        }

        var request = new AnalyzeRequest
        {
            Source = source,
            Parameter = parsed.GetValue(Parameter) ?? "",
            DiagramStart = parsed.GetValue(From),
            DiagramEnd = parsed.GetValue(To),
        };
        if (parsed.GetValue(Period) is { } period)
        {
            request.Period = period;
        }

        Analysis analysis = await Ask(new Settings(parsed), request, cancellation);
        string page = "";
        if (!parsed.GetValue(Json) || parsed.GetValue(Delivery.Out) is not null)
        {
            string folder = Delivery.PrepareFolder(parsed, analysis.Name);
            PageFiles.Save(PageOf(analysis), folder, PageName);
            page = Path.Combine(folder, PageName);
        }

        if (parsed.GetValue(Json))
        {
            using Stream output = Console.OpenStandardOutput();
            AnalysisJson.Of(analysis).WriteTo(output);
            return ExitCode.Done;
        }

        string sections = TextLayout.Sections(AnalysisWording.Sections(analysis));
        Console.Write($"{AnalysisWording.Title(analysis)}\n{sections}\nCharts: {page}\n");
        foreach (string warning in AnalysisWording.OtherWarnings(analysis))
        {
            Console.Error.Write($"warning: {warning}\n");
        }

        return ExitCode.Done;
    }

    private static ScenarioSource? ReadSource(string subject, string? preset)
    {
        bool isBuiltIn = BuiltInModels.Names.Contains(subject);
        bool looksLikePath = subject.AsSpan().ContainsAny('.', '/', '\\');
        if (!isBuiltIn && !looksLikePath && !File.Exists(subject))
        {
            throw new CommandException(Findings.UnknownModel(subject, BuiltInModels.Names).Text);
        }

        var files = new UserFiles(subject);
        SourceFile? file = isBuiltIn ? UserFiles.ScenarioFor(subject) : files.ReadAsScenario();
        bool isValid = file is not null && files.Resolve(file, members: 1, preset) is not null;
        return files.Report() || !isValid ? null : files.ToMessage(file!, members: 1, preset);
    }

    // An analysis needs no silo, so without a server it goes straight to the gateway's code.
    private static async Task<Analysis> Ask(Settings settings, AnalyzeRequest request, CancellationToken cancellation)
    {
        if (settings.Server is null)
        {
            return await Task.Run(() => AnalysisEndpoint.Run(request, cancellation), cancellation);
        }

        await using Connection connection = await Connection.Open(settings);
        return await connection.Analyses.AnalyzeAsync(request, cancellationToken: cancellation);
    }

    private static Page PageOf(Analysis analysis)
    {
        List<Reports.Section> sections = [.. AnalysisWording.Sections(analysis)];
        if (AnalysisWording.OtherWarnings(analysis) is [_, ..] warnings)
        {
            sections.Insert(0, new Reports.Section("Warnings", warnings));
        }

        var page = new Page(AnalysisWording.Title(analysis));
        return page.Paragraph(analysis.Model.Source, "quiet").Sections(sections);
    }
}

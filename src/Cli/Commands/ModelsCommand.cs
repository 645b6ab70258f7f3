using System.CommandLine;
using ZikaCluster.Cli.Terminal;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Cli.Commands;

internal static class ModelsCommand
{
    public static Command Create()
    {
        var name = new Argument<string?>("NAME") { Description = "The model to show", Arity = ArgumentArity.ZeroOrOne };
        var yaml = new Option<bool>("--yaml") { Description = "Print the model's file, to copy and change" };
        var markdown = new Option<bool>("--markdown")
        {
            Description = "Print the model as a page in Markdown, with its flow diagram",
        };
        var command = new Command("models", "List the built-in models, or show one") { name, yaml, markdown };
        command.SetAction(parsed =>
            Console.Write(
                (parsed.GetValue(name), parsed.GetValue(yaml), parsed.GetValue(markdown)) switch
                {
                    (null, false, false) => List(),
                    (null, _, _) => throw new CommandException("name the model to print, as in 'zika models outbreak --yaml'"),
                    (var chosen, true, _) => Find(chosen).File.Text,
                    (var chosen, _, true) => ModelMarkdown.Of(Find(chosen)),
                    var (chosen, _, _) => ModelDescription.Of(Find(chosen)),
                }
            )
        );
        return command;
    }

    private static ModelFile Find(string name) =>
        BuiltInModels.Read(name) ?? throw new CommandException(Findings.UnknownModel(name, BuiltInModels.Names).Text);

    private static string List() =>
        TextLayout.Table(
            ["model", "title", "compartments"],
            BuiltInModels
                .Names.Select(Find)
                .Select(model =>
                    new[]
                    {
                        model.Name,
                        model.Title,
                        string.Join(' ', model.Compartments.Select(compartment => compartment.Name)),
                    }
                )
        ) + "\n'zika models NAME' shows a model's equations, parameters and presets.\n";
}

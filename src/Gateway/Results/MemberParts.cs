using System.Runtime.CompilerServices;
using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Results;

/// <summary>Turns members' scalars into the API's rows.</summary>
internal static class MemberParts
{
    public static async IAsyncEnumerable<MemberRows> Of(
        FinishedJob job,
        StreamMembersRequest request,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        JobManifest manifest = job.Manifest;
        int end = Check(manifest, request);
        string[] columns = [.. manifest.Parameters, .. manifest.Measures.Select(measure => measure.Name)];
        int perMessage = 1 + (ResultParts.NumbersPerMessage / (columns.Length + 2));
        foreach (
            (int index, ArmNote arm) in manifest
                .Arms.Index()
                .Where(arm => request.Arm.Length == 0 || arm.Item.Name == request.Arm)
        )
        {
            ArmResult result = (await job.ReadArm(index)).Result;
            string[] scalars = [.. result.Parameters, .. result.Measures];
            int[] places = [.. columns.Select(column => Array.IndexOf(scalars, column))];
            double[] others = [.. columns.Select(column => arm.Fixed.GetValueOrDefault(column, double.NaN))];
            for (int first = request.First, count; first < end; first += count)
            {
                count = Math.Min(perMessage, (first < Limits.StoredMembers ? Math.Min(end, Limits.StoredMembers) : end) - first);
                double[] values = await job.ReadMembers(index, first, count, scalars.Length, cancellation);
                var rows = new MemberRows { Columns = { columns } };
                for (int member = 0; member < count; member++)
                {
                    var row = new MemberRow { Arm = arm.Name, Member = first + member };
                    for (int column = 0; column < places.Length; column++)
                    {
                        row.Values.Add(places[column] < 0 ? others[column] : values[(member * scalars.Length) + places[column]]);
                    }

                    rows.Rows.Add(row);
                }

                yield return rows;
            }
        }
    }

    /// <summary>Returns the member after the last one asked for.</summary>
    private static int Check(JobManifest manifest, StreamMembersRequest request)
    {
        if (request.First < 0 || request.Count < 0)
        {
            throw RpcErrors.Invalid(request.First < 0 ? "first" : "count", "first and count cannot be negative");
        }

        if (request.Arm.Length > 0 && manifest.Arms.All(arm => arm.Name != request.Arm))
        {
            throw RpcErrors.Invalid(
                "arm",
                $"the job has no arm {Wording.Quote(request.Arm)}; {Wording.Suggest(request.Arm, manifest.Arms.Select(arm => arm.Name))}"
            );
        }

        int end = (int)Math.Min(manifest.Members, request.Count == 0 ? long.MaxValue : (long)request.First + request.Count);
        return end <= Limits.StoredMembers || manifest.Engine == EngineVersion.Id
            ? end
            : throw new ServiceException(
                $"only the first {Wording.Count(Limits.StoredMembers)} members are stored, and another release computed them; "
                    + "ask for those, or submit the job again",
                isTransient: false
            );
    }
}

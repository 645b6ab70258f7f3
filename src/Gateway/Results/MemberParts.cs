using System.Runtime.CompilerServices;
using ZikaCluster.Api.V1;
using ZikaCluster.Engine;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Results;

/// <summary>Turns members' scalars into the API's rows.</summary>
internal static class MemberParts
{
    public static async IAsyncEnumerable<(MemberRows, Cursor?)> Of(
        JobReader job,
        StreamMembersRequest request,
        Cursor from,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        JobManifest manifest = job.Manifest;
        int end = Check(manifest, request);
        string[] columns = [.. manifest.Parameters, .. manifest.Measures.Select(measure => measure.Name)];
        int perMessage = 1 + (ResultParts.NumbersPerMessage / (columns.Length + 2));
        foreach ((int index, ArmNote arm) in manifest.Arms.Index().Skip(from.Section))
        {
            if (request.Arm.Length > 0 && arm.Name != request.Arm)
            {
                continue;
            }

            string[] scalars = await ScalarsOf(job, index, cancellation);
            bool isLast = request.Arm.Length > 0 || index == manifest.Arms.Count - 1;
            Cursor? nextArm = isLast ? null : new Cursor(index + 1, request.First);
            for (int first = index == from.Section ? from.Offset : request.First; first < end;)
            {
                // A message's members are either all stored, or all computed again.
                int stop = first < Limits.StoredMembers ? Math.Min(end, Limits.StoredMembers) : end;
                int count = Math.Min(perMessage, stop - first);
                double[] values = await job.ReadMembers(index, first, count, scalars.Length, cancellation);
                foreach (MemberRows rows in MessageSizes.Divide(RowsOf(arm, columns, scalars, first, count, values)))
                {
                    first += rows.Rows.Count;
                    yield return (rows, first < end ? new Cursor(index, first) : nextArm);
                }
            }
        }
    }

    private static async Task<string[]> ScalarsOf(JobReader job, int arm, CancellationToken cancellation)
    {
        ArmResult result = (await job.ReadArm(arm, willReadAgain: false, cancellation)).Result;
        return [.. result.Parameters, .. result.Measures];
    }

    // A column that is not among an arm's scalars is uncertain only in other arms.
    private static MemberRows RowsOf(ArmNote arm, string[] columns, string[] scalars, int first, int count, double[] values)
    {
        int[] places = Array.ConvertAll(columns, column => Array.IndexOf(scalars, column));
        double[] fixedValues = Array.ConvertAll(columns, column => arm.Fixed.GetValueOrDefault(column, double.NaN));
        var rows = new MemberRows { Columns = { columns } };
        for (int member = 0; member < count; member++)
        {
            ReadOnlySpan<double> own = values.AsSpan(member * scalars.Length, scalars.Length);
            var row = new MemberRow { Arm = arm.Name, Member = first + member };
            for (int column = 0; column < places.Length; column++)
            {
                row.Values.Add(places[column] < 0 ? fixedValues[column] : own[places[column]]);
            }

            rows.Rows.Add(row);
        }

        return rows;
    }

    /// <summary>Returns the member after the last one asked for.</summary>
    private static int Check(JobManifest manifest, StreamMembersRequest request)
    {
        if (request.First < 0 || request.Count < 0)
        {
            throw RpcErrors.Invalid(request.First < 0 ? "first" : "count", Findings.NegativeMemberRange());
        }

        string[] arms = [.. manifest.Arms.Select(arm => arm.Name)];
        if (request.Arm.Length > 0 && !arms.Contains(request.Arm))
        {
            throw RpcErrors.Invalid("arm", Findings.NoSuchArm(request.Arm, arms));
        }

        long asked = request.Count == 0 ? long.MaxValue : (long)request.First + request.Count;
        int end = (int)Math.Min(manifest.Members, asked);
        if (end > Limits.StoredMembers && manifest.Engine != EngineVersion.Id)
        {
            throw new ServiceException(Findings.MembersOfOtherRelease(Limits.StoredMembers), isTransient: false);
        }

        return end;
    }
}

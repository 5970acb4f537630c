using System.Numerics;
using BridgeMonitor.Processing.Modal;

namespace BridgeMonitor.Processing.Tests.Modal;

public class ModalAssuranceTests
{
    private static readonly Complex[] Whirl = [1, Complex.ImaginaryOne];

    [Fact]
    public void Mac_is_the_squared_cosine_whatever_the_scale() => Assert.Equal(0.5, ModalAssurance.Mac([1, 0], [new(2, 3), new(2, 3)]), 1e-12);

    [Fact]
    public void Macx_takes_a_shape_and_its_conjugate_for_one_motion()
    {
        var conjugate = Array.ConvertAll(Whirl, Complex.Conjugate);
        Assert.Equal(0, ModalAssurance.Mac(Whirl, conjugate), 1e-12);
        Assert.Equal(1, ModalAssurance.Macx(Whirl, conjugate), 1e-12);
    }

    [Fact]
    public void Complexity_runs_from_a_standing_wave_to_a_travelling_one()
    {
        Assert.Equal(0, ModalAssurance.Complexity([new(1, 2), new(-2, -4)]), 1e-12);
        Assert.Equal(1, ModalAssurance.Complexity(Whirl), 1e-12);
    }
}

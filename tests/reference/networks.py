"""Reference values for NetworkTests, from PyTorch. Run: python3 tests/reference/networks.py"""
import torch
from torch import nn

torch.set_default_dtype(torch.float64)
ROWS, WIDTH = 150, 12


def uniform(count, state):
    """Park and Miller's generator, as in PortableData.cs."""
    values = []
    for _ in range(count):
        state = 16807 * state % 2147483647
        values.append(state / 2147483647 - 0.5)
    return torch.tensor(values)


class Lstm(nn.Module):
    """Two series of six lags, two lags a day: three steps of four inputs."""

    def __init__(self):
        super().__init__()
        self.first, self.second, self.output = nn.LSTM(4, 16, batch_first=True), nn.LSTM(16, 8, batch_first=True), nn.Linear(8, 1)
        for layer in self.first, self.second:
            layer.bias_hh_l0.requires_grad_(False).zero_()

    def forward(self, x):
        steps = x.view(-1, 2, 3, 2).transpose(1, 2).reshape(-1, 3, 4)
        return self.output(self.second(self.first(steps)[0])[0][:, -1])


def mlp():
    layers = [(nn.Linear(a, b, bias=False), nn.BatchNorm1d(b), nn.ReLU()) for a, b in [(WIDTH, 16), (16, 8)]]
    return nn.Sequential(*sum(layers, ()), nn.Linear(8, 1))


def show(name, values):
    print(f"  {name}: [{', '.join(f'{v:.7f}' for v in values)}]")


def digest(values):
    """Four random projections, so that an error in any one value shows."""
    return [float(values.flatten() @ uniform(values.numel(), 1000 * k + 7)) for k in range(1, 5)]


for name, net in ("mlp", mlp()), ("lstm", Lstm()):
    # Ours hold each matrix transposed, in the same order.
    parameters = [p for p in net.parameters() if p.requires_grad]
    flat = uniform(sum(p.numel() for p in parameters), 12345)
    for p, values in zip(parameters, flat.split([p.numel() for p in parameters])):
        p.data = values.view(p.t().shape).t().contiguous()
    x, y = 4 * uniform(ROWS * WIDTH, 777).view(ROWS, WIDTH), uniform(ROWS, 999)
    optimiser = torch.optim.Adam(parameters, lr=0.01)
    print(name)
    for step in range(1, 4):
        optimiser.zero_grad()
        nn.functional.mse_loss(net.train()(x)[:, 0], y).backward()
        if step != 2:
            show(f"gradient of batch {step}", digest(torch.cat([p.grad.t().flatten() for p in parameters])))
        if step == 1:
            # The starting weights, with the running statistics of one batch.
            inputs = x.clone().requires_grad_()
            outputs = net.eval()(inputs)[:, 0]
            show("outputs", digest(outputs.detach()))
            show("input gradients", digest(torch.autograd.grad(outputs.sum(), inputs)[0]))
        optimiser.step()

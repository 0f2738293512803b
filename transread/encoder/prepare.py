"""Turning a published BERT checkpoint into an int8 ONNX graph and an embedding table."""

import json
import shutil
from pathlib import Path

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper
from safetensors import SafetensorError

from transread.encoder.checkpoint import Checkpoint, lone_keys_and_values
from transread.encoder.models import GRAPH, TABLE, TOKENIZER, Model
from transread.encoder.pieces import Splitter
from transread.errors import ModelUnavailableError

FUSED = "com.microsoft"
# Seven bits: on processors without VNNI, products of full int8 weights overflow.
WEIGHT_RANGE = 63
TABLE_ROWS_AT_ONCE = 16_384


class GraphBuilder:
    def __init__(self, checkpoint: Checkpoint, config: dict, opening: int | None) -> None:
        """With an `opening` piece, the graph attends to it too, though its input lacks it."""
        self.checkpoint, self.config = checkpoint, config
        self.opening = None if opening is None else lone_keys_and_values(checkpoint, opening)
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[TensorProto] = []

    def constant(self, array: np.ndarray) -> str:
        name = f"constant{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(np.ascontiguousarray(array), name))
        return name

    def node(self, operator: str, inputs: list[str], domain: str = "", **attributes: object) -> str:
        name = f"value{len(self.nodes)}"
        node = helper.make_node(operator, inputs, [name], None, None, domain, None, **attributes)
        self.nodes.append(node)
        return name

    def quantised(self, name: str) -> tuple[str, str, str]:
        """The weights, scales and bias of a dense layer, scaled by column."""
        weight, bias = self.checkpoint[f"{name}.weight"].T, self.checkpoint[f"{name}.bias"]
        scale = np.abs(weight).max(axis=0).clip(1e-9) / WEIGHT_RANGE
        rounded = np.rint(weight / scale).astype(np.int8)
        return self.constant(rounded), self.constant(scale), self.constant(bias)

    def dense(self, value: str, *names: str) -> list[str]:
        """Several dense layers on one value, which is quantised only once."""
        rounded, step, zero = outputs = [f"{value}{part}" for part in ("rounded", "step", "zero")]
        self.nodes.append(helper.make_node("DynamicQuantizeLinear", [value], outputs))
        return [
            self.node("MatMulIntegerToFloat", [rounded, weight, step, scale, zero, "", bias], FUSED)
            for weight, scale, bias in map(self.quantised, names)
        ]

    def add_and_normalise(self, value: str, skip: str, name: str) -> str:
        gain, bias = (self.constant(self.checkpoint[f"{name}.{p}"]) for p in ("weight", "bias"))
        epsilon = self.config["layer_norm_eps"]
        total = self.node("Add", [value, skip])
        return self.node("LayerNormalization", [total, gain, bias], epsilon=epsilon)

    def embeddings(self) -> str:
        table = self.checkpoint["embeddings.position_embeddings.weight"]
        table = table + self.checkpoint["embeddings.token_type_embeddings.weight"][0]
        positions = self.node("Gather", [self.constant(table), "positions"])
        return self.add_and_normalise("pieces", positions, "embeddings.LayerNorm")

    def preceded(self, value: str, vector: np.ndarray) -> str:
        """With `vector` before each sentence of the batch."""
        rows = self.node("Shape", ["pieces"], end=1)
        shape = self.node("Concat", [rows, self.constant(np.ones(2, np.int64))], axis=0)
        firsts = self.node("Expand", [self.constant(vector), shape])
        return self.node("Concat", [firsts, value], axis=1)

    def attention(self, value: str, name: str) -> str:
        query, *read = self.dense(
            value, *(f"{name}.attention.self.{p}" for p in ("query", "key", "value"))
        )
        if self.opening:
            read = list(map(self.preceded, read, next(self.opening)))
        count = self.config["num_attention_heads"]
        attended = self.node("Attention", [query, *read], q_num_heads=count, kv_num_heads=count)
        (attended,) = self.dense(attended, f"{name}.attention.output.dense")
        return self.add_and_normalise(attended, value, f"{name}.attention.output.LayerNorm")

    def feed_forward(self, value: str, name: str) -> str:
        hidden = self.node("FastGelu", self.dense(value, f"{name}.intermediate.dense"), FUSED)
        (hidden,) = self.dense(hidden, f"{name}.output.dense")
        return self.add_and_normalise(hidden, value, f"{name}.output.LayerNorm")

    def model(self, layers: tuple[float, ...]) -> onnx.ModelProto:
        states = [self.embeddings()]
        for half in range(round(2 * max(layers))):
            block = self.feed_forward if half % 2 else self.attention
            states.append(block(states[-1], f"encoder.layer.{half // 2}"))
        shape = ["batch", "length", self.config["hidden_size"]]
        inputs = [
            helper.make_tensor_value_info("pieces", TensorProto.FLOAT, shape),
            helper.make_tensor_value_info("positions", TensorProto.INT64, ["length"]),
        ]
        outputs = [
            helper.make_tensor_value_info(states[round(2 * layer)], TensorProto.FLOAT, shape)
            for layer in layers
        ]
        graph = helper.make_graph(self.nodes, "encoder", inputs, outputs, self.constants)
        opsets = [helper.make_opsetid("", 23), helper.make_opsetid(FUSED, 1)]
        return helper.make_model(graph, opset_imports=opsets, ir_version=11)


def prepare(published: Path, model: Model, folder: Path) -> None:
    try:
        checkpoint = Checkpoint(published / "model.safetensors")
        config = json.loads((published / "config.json").read_bytes())
        opening = None if model.marked else Splitter(published / "tokenizer.json").opening
    except (SafetensorError, ValueError, OSError) as error:
        remedy = "Delete that folder, and the model will be downloaded again"
        raise ModelUnavailableError(published.parents[1], "a file is damaged", remedy) from error
    folder.mkdir()
    shutil.copyfile(published / "tokenizer.json", folder / TOKENIZER)
    onnx.save(GraphBuilder(checkpoint, config, opening).model(model.layers), folder / GRAPH)
    _write_table(checkpoint, folder / TABLE)


def _write_table(checkpoint: Checkpoint, path: Path) -> None:
    """The embeddings stay out of the graph, so that only the rows in use are ever read."""
    table = checkpoint.rows("embeddings.word_embeddings.weight")
    count, width = table.get_shape()
    rows = np.empty(count, [("scale", "<f4"), ("values", "i1", width)])
    for start in range(0, count, TABLE_ROWS_AT_ONCE):
        part = slice(start, min(start + TABLE_ROWS_AT_ONCE, count))
        block = table[part]
        rows["scale"][part] = scale = np.abs(block).max(axis=1).clip(1e-9) / 127
        rows["values"][part] = np.rint(block / scale[:, None])
    np.save(path, rows)


def with_float_products(graph: Path) -> bytes:
    """The same graph for providers that lack the fused int8 product, as GPUs do."""
    model = onnx.load(graph)
    nodes, unrounded = [], {}
    for node in model.graph.node:
        if node.op_type == "DynamicQuantizeLinear":
            unrounded[node.output[0]] = node.input[0]
        elif node.op_type == "MatMulIntegerToFloat":
            (value, weight, _, scale, _, _, bias), (result,) = node.input, node.output
            nodes += [
                helper.make_node("Cast", [weight], [f"{result}c"], to=TensorProto.FLOAT),
                helper.make_node("Mul", [f"{result}c", scale], [f"{result}w"]),
                helper.make_node("MatMul", [unrounded[value], f"{result}w"], [f"{result}p"]),
                helper.make_node("Add", [f"{result}p", bias], [result]),
            ]
        else:
            nodes.append(node)
    model.graph.ClearField("node")
    model.graph.node.extend(nodes)
    return model.SerializeToString()

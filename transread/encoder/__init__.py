"""Pretrained encoders on ONNX Runtime: tokens in, vectors out."""

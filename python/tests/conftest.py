"""These tests run on an installed wheel. e2e/python_test.go builds and installs one."""

import warnings

import pytest

import twoforest as tf


@pytest.fixture(autouse=True)
def no_unexpected_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error", tf.TwoForestWarning)
        yield

"""Starts the kernel. Jupyter runs this, as the kernel's specification says."""

from ipykernel.kernelapp import IPKernelApp

from ._kernel import LaskerKernel

IPKernelApp.launch_instance(kernel_class=LaskerKernel)

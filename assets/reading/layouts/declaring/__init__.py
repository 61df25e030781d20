"""The steps that apply a declared layout, and those that write one."""

"""Speed and strength, measured. Run from the top folder, on an idle machine: python -m benchmarks.NAME"""

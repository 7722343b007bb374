import sys

from calcgen.cli import program

if __name__ == "__main__":
    sys.exit(program())

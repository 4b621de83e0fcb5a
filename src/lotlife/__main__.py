from lotlife.cli.main import main

main()

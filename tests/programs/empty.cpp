// Built as a static program.
int main() { return 0; }

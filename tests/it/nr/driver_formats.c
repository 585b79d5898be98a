/* For each line "LINK A E" of the input, prints a line of the driver's offsets and values. */
#include <stdio.h>

#include "core/driver/modem_nr.h"

int main(void) {
  static struct modem_code code;
  unsigned link, a, e;
  size_t i;
  while (scanf("%u %u %u", &link, &a, &e) == 3) {
    if (modem_nr_code(&code, (enum modem_link)link, a, e) != 0) code.count = 0;
    for (i = 0; i < code.count; i++) printf("%lu %lu ", (unsigned long)code.writes[i].offset, (unsigned long)code.writes[i].value);
    printf("\n");
  }
  return 0;
}
